export type { SentryExtras, SentrySdk } from './sdk.js';
export { startSentry } from './start.js';
