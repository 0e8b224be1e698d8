// What a lab's lab.ts and promises.ts are written with.
export { executeSql, scratchMongo, withMongo } from './check/databases.js';
export { startRelay, tapMongo } from './check/relays.js';
export { holds, same, Unmet } from './check/verdicts.js';
export * from './evidence/calls.js';
export * from './evidence/final-evidence.js';
export * from './evidence/traces.js';
export * from './evidence/wait.js';
export { atLeastTimes, atMostTimes, formatNumber } from './figures.js';
export type * from './incident/definition.js';
export type * from './lab.js';
export type { LoadRequest, LoadResult } from './load/load.js';
export { median, percent, percentile } from './load/statistics.js';
export type { FieldsExhibit, PagesExhibit, TableExhibit, TallyExhibit, Verdict } from './protocol.js';
export * from './requests/copy.js';
export * from './requests/gateway.js';
export * from './requests/orders.js';
export * from './requests/replies.js';
export { installedProgram } from './runner/programs.js';
