// Finds the ids and times inside OTLP protobuf, so that an upload can be sent again as new traces without re-encoding it.

/** Views into an upload: writing to one changes the upload. */
export interface WireSpan {
  traceId: Buffer;
  spanId: Buffer;
  /** Its own ids, its parent's and its links'. */
  ids: Buffer[];
  /** Its start, its end and its events, in nanoseconds. */
  times: Buffer[];
  failed: boolean;
}

// Field numbers, from opentelemetry/proto/trace/v1/trace.proto.
const SPAN = { traceId: 1, spanId: 2, parentId: 4, start: 7, end: 8, events: 11, links: 13, status: 15 };
const STATUS_ERROR = 2;

export function spansIn(upload: Buffer): WireSpan[] {
  const spans = fields(upload, 1)
    .flatMap((resource) => fields(resource, 2))
    .flatMap((scope) => fields(scope, 2));
  return spans.map((span) => {
    const [traceId, spanId] = [...fields(span, SPAN.traceId), ...fields(span, SPAN.spanId)];
    if (!traceId || !spanId) throw new Error('An upload holds a span that has no ids.');
    const inside = (field: number, ...wanted: number[]): Buffer[] =>
      fields(span, field).flatMap((message) => fields(message, ...wanted));
    return {
      traceId,
      spanId,
      ids: [traceId, spanId, ...fields(span, SPAN.parentId), ...inside(SPAN.links, 1, 2)],
      times: [...fields(span, SPAN.start, SPAN.end), ...inside(SPAN.events, 1)],
      failed: inside(SPAN.status, 3)[0]?.[0] === STATUS_ERROR,
    };
  });
}

/** The bytes of each field of `message` that has one of these numbers. */
function fields(message: Buffer, ...wanted: number[]): Buffer[] {
  const found: Buffer[] = [];
  let at = 0;
  function varint(): number {
    for (let value = 0, scale = 1; ; scale *= 128) {
      const byte = message.readUInt8(at++);
      value += (byte & 127) * scale;
      if (byte < 128) return value;
    }
  }
  while (at < message.length) {
    const tag = varint();
    const wireType = tag & 7;
    const length = wireType === 2 ? varint() : wireType === 1 ? 8 : 4;
    const start = at;
    if (wireType === 0) varint();
    else at += length;
    if (wanted.includes(tag >>> 3)) found.push(message.subarray(start, at));
  }
  return found;
}
