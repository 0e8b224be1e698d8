import type { ErrorReport, LogRecord, Span } from '@spanlab/doctor';
import type { TraceSummary } from '../protocol.js';
import type { Extent } from './ring.js';

export interface Records {
  spans: Span[];
  logs: LogRecord[];
  errors: ErrorReport[];
}

export type Kind = keyof Records;

/** Some records of one kind and one trace, as a JSON array in the ring. */
export interface Chunk extends Extent {
  kind: Kind;
  /** For spans: the resource that they share. */
  resource?: Extent;
}

const MAX_NAMES = 64;

function including(names: string[], name: unknown): string[] {
  const isNew = typeof name === 'string' && names.length < MAX_NAMES && !names.includes(name);
  // concat allocates exactly; push would reserve seventeen slots in each of thousands of short lists.
  return isNew ? names.concat(name) : names;
}

/** What the heap holds of one trace: enough to list and filter it without reading the ring. */
export class Entry {
  chunks: Chunk[] = [];
  bytes = 0;
  readonly counts: Record<Kind, number> = { spans: 0, logs: 0, errors: 0 };
  services: string[] = [];
  routes: string[] = [];
  startMs = Infinity;
  /** Of its log lines. */
  highestSeverity = 0;
  #endMs = -Infinity;
  #failedSpans = 0;
  #top?: Pick<TraceSummary, 'name' | 'service' | 'route' | 'status'> & { isRoot: boolean; startMs: number };

  constructor(
    /** Empty for log lines and reports that belong to no trace. */
    readonly traceId: string,
    /** Nothing that this entry points to lies before this position in the ring. */
    readonly since: number,
    public partial: boolean,
  ) {}

  get durationMs(): number {
    return Math.round((this.#endMs - this.startMs) * 1000) / 1000;
  }

  get errorCount(): number {
    return this.#failedSpans + this.counts.errors;
  }

  add(chunk: Chunk, records: Records[Kind]): void {
    if (this.chunks.length < 4) this.chunks = this.chunks.concat(chunk);
    else this.chunks.push(chunk);
    this.bytes += chunk.length;
    for (const record of records) {
      this.services = including(this.services, record.service);
      if ('severityNumber' in record)
        this.highestSeverity = Math.max(this.highestSeverity, record.severityNumber);
      if ('startMs' in record) this.#noteSpan(record);
      else if (!this.#top) this.#cover(record.timeMs, record.timeMs);
    }
    this.counts[chunk.kind] += records.length;
  }

  summary(): TraceSummary {
    return {
      traceId: this.traceId,
      name: this.#top?.name ?? '',
      service: this.#top?.service ?? this.services[0] ?? '',
      route: this.#top?.route,
      status: this.#top?.status,
      services: this.services,
      startMs: this.startMs,
      durationMs: this.durationMs,
      spanCount: this.counts.spans,
      logCount: this.counts.logs,
      errorCount: this.errorCount,
      partial: this.partial,
    };
  }

  #cover(startMs: number, endMs: number): void {
    this.startMs = Math.min(this.startMs, startMs);
    this.#endMs = Math.max(this.#endMs, endMs);
  }

  #noteSpan({ name, service, startMs, durationMs, status, parentSpanId, attributes }: Span): void {
    const top = this.#top;
    // Log lines date a trace only until its first span arrives.
    if (!top) this.startMs = this.#endMs = startMs;
    this.#cover(startMs, startMs + durationMs);
    if (status === 'error') this.#failedSpans++;
    const route = attributes['http.route'];
    this.routes = including(this.routes, route);

    const isRoot = !parentSpanId;
    // A parent ends after its children and so arrives after them: on a tie, the later span is the higher one.
    if (top && (isRoot === top.isRoot ? startMs > top.startMs : top.isRoot)) return;
    this.#top = {
      name,
      service,
      route: typeof route === 'string' ? route : undefined,
      status: Number(attributes['http.response.status_code'] ?? attributes['http.status_code']) || undefined,
      isRoot,
      startMs,
    };
  }
}
