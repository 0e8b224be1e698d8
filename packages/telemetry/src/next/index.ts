export { receiveBrowserSpans } from './ingest/receive.js';
export type { NextOptions } from './options.js';
export { registerTelemetry } from './register.js';
export { onRequestError } from './request-error.js';
