import type { LogFileOptions } from '../logs/files.js';
import type { RedactionOptions } from '../redaction/redactor.js';

/** Read by every start, so that code can set them in a process that the preload has started. */
export interface LiveOptions {
  sampling?: {
    /** The share of new traces to keep, from 0 to 1. A caller's decision is followed. */
    ratio?: number;
    /** Also keeps every request or job that fails, or takes at least this long. */
    keepFailedOrSlowerThanMs?: number;
  };
  /** On by default. `false` turns it off. */
  redaction?: RedactionOptions | false;
  logs?: {
    level?: 'trace' | 'debug' | 'info' | 'warn' | 'error' | 'fatal' | 'silent';
    /** Also adds each line to the active span as an event. */
    spanEvents?: boolean;
    /** Holds this many debug lines of each request or job, and writes them if it fails or logs an error. */
    debugBuffer?: number;
    /** Also writes each line to rotating files. It needs the package pino-roll. */
    file?: string | LogFileOptions | false;
  };
  http?: {
    /** Paths that get no spans or metrics, each with all below it. They add to the health probes. */
    ignorePaths?: string[];
    /** Request headers to record on server spans. No others are. */
    requestHeaders?: string[];
  };
  /** Records the line of your code behind each query and outgoing call. It takes a stack for each, so it is for tests. */
  callers?: boolean;
  /** Reports each stall of the event loop that lasts this long, with the stack that caused it. 20 to 10,000; 0 is off, the default. */
  stallThresholdMs?: number;
  /** The most attribute sets that one metric may have. Default: 2000. */
  seriesLimit?: number;
  /** The longest that a flush, and so an exit, waits for the collector. Default: 2000. */
  flushTimeoutMs?: number;
}
