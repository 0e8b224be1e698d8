// What the command line needs beyond the root entry.
export { at, MAX_INPUT_BYTES, MAX_STREAMED_BYTES, placed, tooLarge } from '../input-error.js';
export { checkTuning, SEVERITIES } from '../options.js';
export { parseJson } from '../read/json.js';
export { Omissions } from '../read/omissions.js';
export { LARGE_BYTES, readContent, readJsonStream } from '../read/read-telemetry.js';
export { joined, type Reading, sizeOf } from '../read/reading.js';
export { decodeText } from '../read/text.js';
export { counted, printable } from '../wording.js';
export { formatComparison } from './comparison.js';
export { formatFindings, formatSkipped, tally } from './findings.js';
export { formatHtml } from './html.js';
export type { Layout } from './layout.js';
export { type Repository, SARIF_FINGERPRINT, toSarif } from './sarif.js';
export { formatWaterfall } from './waterfall.js';
