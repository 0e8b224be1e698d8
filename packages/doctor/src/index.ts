export * from './trace/index.js';
export { InputError } from './input-error.js';
export { decodeLogs, decodeMetrics, decodeTraces, type OtlpEncoding } from './otlp/decode.js';
export { toOtlpJson } from './otlp/encode.js';
export { encodeOtlpStatus } from './otlp/schema.js';
export { diagnose } from './diagnose.js';
export type { DiagnoseOptions, Tuning } from './options.js';
export { checkSetup } from './setup/check-setup.js';
export { readTelemetry } from './read/read-telemetry.js';
