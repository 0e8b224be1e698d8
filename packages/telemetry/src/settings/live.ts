import { processWide } from '../process-wide.js';
import { createRedactor } from '../redaction/redactor.js';

/** The settings that can change while the process runs. Until the start, these defaults hold. */
export const live = processWide('live', () => ({
  redactor: createRedactor(),
  seriesLimit: 2000,
  flushTimeoutMs: 2000,
  ignoredPaths: [] as string[],
  requestHeaders: [] as string[],
  recordsCallers: false,
  /** 0 is off. */
  stallThresholdMs: 0,
  logsAsSpanEvents: false,
  debugBuffer: 0,
  /** With a debug buffer, lines below this pino level are held back. */
  holdBelowLevel: 0,
}));
