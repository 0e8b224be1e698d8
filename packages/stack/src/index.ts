export { StackError } from './errors.js';
export { startMongo } from './mongo/server.js';
export { repoRoot } from './paths.js';
export { startPostgres } from './postgres/server.js';
export * from './processes/index.js';
export { startStack } from './stack.js';
export { resetStack } from './state/folder.js';
export { findRunningStack } from './state/record.js';
export type { AppName, ProcessName, Stack, StackInfo, StackOptions } from './types.js';
