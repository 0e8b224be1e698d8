// For the repository's own packages. It is no part of the doctor's public interface.
export { fact, statusOf } from '../conventions/attributes.js';
export { maskIds } from '../conventions/identifiers.js';
export { decodeMetricPoints } from '../otlp/decode.js';
export type { Accumulation } from '../otlp/metrics.js';
export { unzstd } from '../read/compression.js';
