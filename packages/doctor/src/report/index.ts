// What the command line needs beyond the root entry.
export { at, MAX_INPUT_BYTES, placed, tooLarge } from '../input-error.js';
export { checkTuning, SEVERITIES } from '../options.js';
export { parseJson } from '../read/json.js';
export { decodeText } from '../read/text.js';
export { counted, printable } from '../wording.js';
export { formatComparison } from './comparison.js';
export { formatFindings, tally } from './findings.js';
export type { Layout } from './layout.js';
export { formatWaterfall } from './waterfall.js';
