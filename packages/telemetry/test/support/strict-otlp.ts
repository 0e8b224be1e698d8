// Reads OTLP in either encoding into one form, and throws at anything that a strict receiver refuses.

/** Each message's fields, as `number name type`, from opentelemetry-proto. */
const MESSAGES: Record<string, string> = {
  traces: '1 resourceSpans ResourceSpans[]',
  logs: '1 resourceLogs ResourceLogs[]',
  metrics: '1 resourceMetrics ResourceMetrics[]',
  ResourceSpans: '1 resource Resource, 2 scopeSpans ScopeSpans[], 3 schemaUrl string',
  ResourceLogs: '1 resource Resource, 2 scopeLogs ScopeLogs[], 3 schemaUrl string',
  ResourceMetrics: '1 resource Resource, 2 scopeMetrics ScopeMetrics[], 3 schemaUrl string',
  ScopeSpans: '1 scope Scope, 2 spans Span[], 3 schemaUrl string',
  ScopeLogs: '1 scope Scope, 2 logRecords Log[], 3 schemaUrl string',
  ScopeMetrics: '1 scope Scope, 2 metrics Metric[], 3 schemaUrl string',
  Resource: '1 attributes Pair[]',
  Scope: '1 name string, 2 version string, 3 attributes Pair[], 4 droppedAttributesCount uint',
  Pair: '1 key string, 2 value Any',
  Any: '1 stringValue string, 2 boolValue bool, 3 intValue int64, 4 doubleValue double, 5 arrayValue List, 6 kvlistValue Map, 7 bytesValue bytes',
  List: '1 values Any[]',
  Map: '1 values Pair[]',
  Span: `1 traceId id16, 2 spanId id8, 3 traceState string, 4 parentSpanId id8, 5 name string, 6 kind enum5, 7 startTimeUnixNano time,
    8 endTimeUnixNano time, 9 attributes Pair[], 10 droppedAttributesCount uint, 11 events Event[], 12 droppedEventsCount uint,
    13 links Link[], 14 droppedLinksCount uint, 15 status Status, 16 flags uint`,
  Event: '1 timeUnixNano time, 2 name string, 3 attributes Pair[], 4 droppedAttributesCount uint',
  Link: '1 traceId id16, 2 spanId id8, 3 traceState string, 4 attributes Pair[], 5 droppedAttributesCount uint, 6 flags uint',
  Status: '2 message string, 3 code enum2',
  Log: `1 timeUnixNano time, 2 severityNumber enum24, 3 severityText string, 5 body Any, 6 attributes Pair[],
    7 droppedAttributesCount uint, 8 flags uint, 9 traceId id16, 10 spanId id8, 11 observedTimeUnixNano time, 12 eventName string`,
  Metric: '1 name string, 2 description string, 3 unit string, 5 gauge Sum, 7 sum Sum, 9 histogram Histogram',
  Sum: '1 dataPoints Point[], 2 aggregationTemporality enum2, 3 isMonotonic bool',
  Histogram: '1 dataPoints Buckets[], 2 aggregationTemporality enum2',
  Point:
    '2 startTimeUnixNano time, 3 timeUnixNano time, 4 asDouble double, 6 asInt int64, 7 attributes Pair[]',
  Buckets: `2 startTimeUnixNano time, 3 timeUnixNano time, 4 count int64, 5 sum double, 6 bucketCounts int64[],
    7 explicitBounds double[], 9 attributes Pair[], 11 min double, 12 max double`,
};
const MOST_DEPTH = 100;

function fieldsOf(message: string) {
  return MESSAGES[message]!.split(',').map((field) => {
    const [number, name, type] = field.trim().split(' ') as [string, string, string];
    return { number: Number(number), name, type: type.replace('[]', ''), repeated: type.endsWith('[]') };
  });
}

export function readStrictly(signal: string, body: Buffer): any {
  return checked(signal, body[0] === 0x7b ? JSON.parse(utf8(body)) : fromProtobuf(signal, body), 0);
}

const utf8 = (bytes: Buffer) => new TextDecoder('utf-8', { fatal: true }).decode(bytes);

/** Integers of 64 bits come back as bigints, and an AnyValue as the JavaScript value. */
function checked(type: string, value: any, depth: number): any {
  const demand = (ok: unknown, result = value) => {
    if (!ok) throw new Error(`Not a valid ${type}: ${String(JSON.stringify(value)).slice(0, 200)}`);
    return result;
  };
  const [, kind, size] = /^(id|enum)(\d+)$/.exec(type) ?? [];
  if (kind === 'id') return demand(new RegExp(`^[\\da-f]{${Number(size) * 2}}$`, 'i').test(value));
  if (kind || type === 'uint')
    return demand(Number.isInteger(value) && value >= 0 && value <= Number(size ?? 2 ** 32));
  if (type === 'string' || type === 'bytes') return demand(typeof value === 'string' && value.isWellFormed());
  if (type === 'bool') return demand(typeof value === 'boolean');
  if (type === 'double')
    return demand(typeof value === 'number' || /^(NaN|-?Infinity)$/.test(value), Number(value));
  if (type === 'int64' || type === 'time') {
    demand(typeof value === 'string' ? /^-?\d+$/.test(value) : Number.isSafeInteger(value));
    return demand(
      BigInt.asIntN(64, BigInt(value)) === BigInt(value) && (type === 'int64' || value > 0),
      BigInt(value),
    );
  }
  demand(typeof value === 'object' && value !== null && depth < MOST_DEPTH);
  const read: any = {};
  for (const { name, type: inner, repeated } of fieldsOf(type)) {
    const given = value[name];
    if (repeated) read[name] = (given ?? []).map((item: unknown) => checked(inner, item, depth + 1));
    else if (given !== undefined) read[name] = checked(inner, given, depth + 1);
    if (inner === 'Pair') read[name] = Object.fromEntries(read[name]);
  }
  if (type === 'Pair') return [read.key, read.value];
  if (type === 'Any') return Object.values(read)[0] ?? null;
  return type === 'List' || type === 'Map' ? read.values : read;
}

function fromProtobuf(message: string, bytes: Buffer): any {
  const read: any = {};
  let at = 0;
  const take = (length: number) => {
    if (at + length > bytes.length) throw new Error(`A ${message} is cut short`);
    return bytes.subarray(at, (at += length));
  };
  const varint = (): bigint => {
    const byte = BigInt(take(1)[0]!);
    return byte < 128n ? byte : byte - 128n + varint() * 128n;
  };
  const fixed = (type: string, part: Buffer) =>
    type === 'double' ? part.readDoubleLE() : String(part.readBigInt64LE());

  while (at < bytes.length) {
    const tag = Number(varint());
    const field = fieldsOf(message).find(({ number }) => number === tag >> 3);
    if (!field) throw new Error(`A ${message} has no field ${tag >> 3}`);
    const { name, type, repeated } = field;
    let values: unknown[];
    if (tag % 8 === 0) {
      const value = BigInt.asIntN(64, varint());
      values = [type === 'bool' ? value === 1n : type === 'int64' ? String(value) : Number(value)];
    } else if (tag % 8 === 1) values = [fixed(type, take(8))];
    else if (tag % 8 === 5) values = [take(4).readUInt32LE()];
    else {
      const part = take(Number(varint()));
      if (type in MESSAGES) values = [fromProtobuf(type, part)];
      else if (repeated)
        values = Array.from({ length: part.length / 8 }, (_, n) => fixed(type, part.subarray(n * 8)));
      else values = [type === 'string' ? utf8(part) : part.toString(type === 'bytes' ? 'base64' : 'hex')];
    }
    read[name] = repeated ? [...(read[name] ?? []), ...values] : values[0];
  }
  return read;
}

/** The spans, log records or metrics of some exports, each with its resource's attributes. */
export function itemsIn(calls: { signal: string; body: Buffer }[]): any[] {
  return calls.flatMap(({ signal, body }) => {
    const [group, list] = {
      traces: ['Spans', 'spans'],
      logs: ['Logs', 'logRecords'],
      metrics: ['Metrics', 'metrics'],
    }[signal]!;
    return readStrictly(signal, body)[`resource${group}`].flatMap((resource: any) =>
      resource[`scope${group}`].flatMap((scope: any) =>
        scope[list!].map((item: any) => ({ ...item, resource: resource.resource.attributes })),
      ),
    );
  });
}
