import type { LogFileOptions } from '../logs/files.js';
import type { RedactionOptions } from '../redaction/redactor.js';

/** Read by every start, so that code can set them in a process that the preload has started. */
export interface LiveOptions {
  sampling?: {
    /** The share of new traces to keep, from 0 to 1. A caller's decision is followed. */
    ratio?: number;
    /**
     * Also keeps every request or job that fails, or takes at least this long. Their spans are held until they end.
     * Beyond 10,000 held spans, those of the oldest request are dropped.
     */
    keepFailedOrSlowerThanMs?: number;
  };
  /** On by default. `false` turns it off. */
  redaction?: RedactionOptions | false;
  logs?: {
    level?: 'trace' | 'debug' | 'info' | 'warn' | 'error' | 'fatal' | 'silent';
    /** Also adds each line to the active span as an event. */
    spanEvents?: boolean;
    /** Holds this many debug lines (at most 1,000) of each request or job, and writes them if it fails or logs an error. */
    debugBuffer?: number;
    /** Also writes each line to rotating files. It needs the package pino-roll. Each worker and thread has its own files. */
    file?: string | LogFileOptions | false;
  };
  http?: {
    /** Paths that get no spans or metrics, each with all below it. They add to the health probes. */
    ignorePaths?: string[];
    /** Request headers to record on server spans. Otherwise only the host and the user agent are recorded. */
    requestHeaders?: string[];
  };
  /** Records the line of your code behind each query and outgoing call. It takes a stack for each, so it is for tests. */
  callers?: boolean;
  /**
   * Reports each stall of the event loop that lasts this long, with the stack that caused it. 20 to 10,000; 0 is
   * off, the default.
   *
   * - The span gets `nodejs.eventloop.stall.duration_ms`. The event adds `.cpu_ms`, which is far lower if the thread
   *   was waiting, as in `execSync`.
   * - After 10 reports, one is made every 2 s. The histogram counts every stall.
   * - A stall that has not ended after 10 s prints its stack on standard error.
   * - Time spent suspended or at a breakpoint does not count. On Linux, nor does waiting for a CPU.
   * - On a busy machine, one long native call such as `JSON.parse` may have no stack.
   */
  stallThresholdMs?: number;
  /** The most attribute sets that one metric may have. Default: 2000. */
  seriesLimit?: number;
  /** The longest that a flush, and so an exit, waits for the collector. Default: 2000. */
  flushTimeoutMs?: number;
}
