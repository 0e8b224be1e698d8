import type { Attributes, Span } from '@spanlab/doctor';
import { LRUCache } from 'lru-cache';
import { Entry, type Chunk, type Kind, type Records } from './entry.js';
import { Ring, type Extent } from './ring.js';

/** One trace may fill this share of the ring, so that it cannot push out all the others. */
const TRACE_SHARE = 1 / 4;
/** Traces that are written within this many bytes of each other share one copy of a resource. */
const STRETCH_BYTES = 64 * 1024;
const MAX_CHUNK_RECORDS = 256;

function byTrace(records: Records[Kind]): Map<string, Records[Kind][number][]> {
  const groups = new Map<string, Records[Kind][number][]>();
  for (const record of records) {
    const group = groups.get(record.traceId ?? '');
    if (group) group.push(record);
    else groups.set(record.traceId ?? '', [record]);
  }
  return groups;
}

/** Cuts a trace's records into runs that are short and share a resource. */
function* runsOf<T extends Records[Kind][number]>(records: T[]): Generator<[T[], Attributes | undefined]> {
  const resourceAt = (index: number): Attributes | undefined =>
    (records[index] as Span | undefined)?.resource;
  for (let from = 0, to = 1; from < records.length; to++) {
    if (to < records.length && to - from < MAX_CHUNK_RECORDS && resourceAt(to) === resourceAt(from)) continue;
    yield [records.slice(from, to), resourceAt(from)];
    from = to;
  }
}

/** The newest spans, log lines and error reports, by trace. Traces leave whole, in the order they came. */
export class TraceWindow {
  readonly stored = { traces: 0, spans: 0, logs: 0, errors: 0, bytes: 0 };
  readonly evicted = { traces: 0, spans: 0, logs: 0, errors: 0 };
  readonly dropped = { spans: 0, logs: 0, errors: 0 };

  readonly #ring: Ring;
  readonly #byId = new Map<string, Entry>();
  /** A circular queue: entry number n lies at n modulo its length. */
  readonly #queue: (Entry | undefined)[];
  #oldest = 0;
  #next = 0;
  /** A straggler of one of these traces must not pass for a whole trace that has lost its parents. */
  readonly #evictedIds: LRUCache<string, true>;
  #stretch = { since: 0, resources: new WeakMap<Attributes, Extent>() };

  constructor(maxBytes: number, maxTraces: number) {
    this.#ring = new Ring(maxBytes);
    this.#queue = Array.from({ length: maxTraces });
    this.#evictedIds = new LRUCache({ max: Math.max(1000, Math.ceil(maxTraces / 4)) });
  }

  get maxTraceBytes(): number {
    return this.#ring.capacity * TRACE_SHARE;
  }

  /** Returns how many of the records were over the limit for one trace, and so not kept. */
  add<K extends Kind>(kind: K, records: Records[K]): number {
    let dropped = 0;
    for (const [traceId, group] of byTrace(records)) {
      for (const [run, resource] of runsOf(group)) {
        if (!this.#keep(kind, traceId, run as Records[Kind], resource)) dropped += run.length;
      }
    }
    this.dropped[kind] += dropped;
    return dropped;
  }

  get(traceId: string): Entry | undefined {
    return this.#byId.get(traceId);
  }

  *newestFirst(): Generator<Entry> {
    for (let n = this.#next - 1; n >= this.#oldest; n--) yield this.#queue[n % this.#queue.length] as Entry;
  }

  /** The JSON text of a chunk. */
  text(chunk: Chunk): string {
    return this.#ring.read(chunk);
  }

  read<K extends Kind>(kind: K, entries: Entry[]): Records[K] {
    const resources = new Map<Extent, Attributes>();
    return entries.flatMap(({ chunks }) =>
      chunks.flatMap((chunk) => {
        if (chunk.kind !== kind) return [];
        const records = JSON.parse(this.text(chunk)) as Records[Kind][number][];
        if (chunk.resource) {
          const resource = resources.get(chunk.resource) ?? JSON.parse(this.#ring.read(chunk.resource));
          resources.set(chunk.resource, resource);
          for (const span of records as Span[]) span.resource = resource;
        }
        return records;
      }),
    ) as Records[K];
  }

  #keep(kind: Kind, traceId: string, records: Records[Kind], resource?: Attributes): boolean {
    if (this.#ring.head - this.#stretch.since > STRETCH_BYTES) {
      this.#stretch = { since: this.#ring.head, resources: new WeakMap() };
    }
    const text = JSON.stringify(
      resource ? records.map((span) => ({ ...span, resource: undefined })) : records,
    );
    let shared = resource && this.#stretch.resources.get(resource);
    const resourceText = resource && !shared ? JSON.stringify(resource) : '';
    const length = Buffer.byteLength(text);
    const resourceLength = Buffer.byteLength(resourceText);

    if ((this.#byId.get(traceId)?.bytes ?? 0) + length + resourceLength > this.maxTraceBytes) {
      if (traceId) this.#entryFor(traceId).partial = true;
      return false;
    }
    if (resource && !shared) {
      shared = this.#ring.write(resourceText, resourceLength);
      this.#stretch.resources.set(resource, shared);
    }
    const { position } = this.#ring.write(text, length);
    while ((this.#queue[this.#oldest % this.#queue.length]?.since ?? Infinity) < this.#ring.tail)
      this.#evict();

    const entry = this.#entryFor(traceId);
    if (kind === 'spans' && entry.counts.spans === 0) this.stored.traces++;
    entry.add({ position, length, kind, resource: shared }, records);
    this.stored[kind] += records.length;
    this.stored.bytes += length;
    return true;
  }

  #entryFor(traceId: string): Entry {
    const known = this.#byId.get(traceId);
    if (known) return known;
    if (this.#next - this.#oldest === this.#queue.length) this.#evict();
    const entry = new Entry(traceId, this.#stretch.since, this.#evictedIds.has(traceId));
    this.#queue[this.#next++ % this.#queue.length] = entry;
    if (traceId) this.#byId.set(traceId, entry);
    return entry;
  }

  #evict(): void {
    const slot = this.#oldest++ % this.#queue.length;
    const { traceId, counts, bytes } = this.#queue[slot] as Entry;
    this.#queue[slot] = undefined;
    if (this.#byId.delete(traceId)) this.#evictedIds.set(traceId, true);
    const leaving = { ...counts, traces: Math.sign(counts.spans) };
    for (const name of ['traces', 'spans', 'logs', 'errors'] as const) {
      this.stored[name] -= leaving[name];
      this.evicted[name] += leaving[name];
    }
    this.stored.bytes -= bytes;
  }
}
