export type { SentrySdk } from './sdk.js';
export { startSentry } from './start.js';
