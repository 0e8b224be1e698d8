// What a receiver says back. It may be anything, so nothing here throws.

export interface PartialSuccess {
  rejected: number;
  reason: string;
}

type Fields = Map<number, (number | Buffer)[]>;

/** What an accepted export's answer says was rejected all the same. Some receivers answer protobuf with JSON. */
export function partialSuccessIn(answer: Uint8Array): PartialSuccess {
  const json = jsonIn(answer);
  if (!json) {
    const fields = nested(fieldsOf(answer), 1);
    return { rejected: numberAt(fields, 1), reason: textAt(fields, 2) };
  }
  const entries = Object.entries(json.partialSuccess ?? json.partial_success ?? {});
  const field = (name: RegExp): unknown => entries.find(([key]) => name.test(key))?.[1];
  const count = field(/^rejected/);
  const reason = field(/^error_?message$/i);
  return {
    // JSON holds a 64-bit count as a string or as a number.
    rejected: typeof count === 'object' ? 0 : Math.max(Math.floor(Number(count)) || 0, 0),
    reason: typeof reason === 'string' ? reason : '',
  };
}

/** The message of a `google.rpc.Status`, or a plain text. An HTML error page has none worth printing. */
export function reasonIn(answer: Buffer, contentType = ''): string {
  if (contentType.includes('protobuf')) return textAt(fieldsOf(answer), 2);
  const json = jsonIn(answer);
  if (!json) return contentType.startsWith('text/plain') ? answer.toString().trim() : '';
  return [json.message, json.error, json.detail].find((text) => typeof text === 'string') ?? '';
}

/** The delay of the `google.rpc.RetryInfo` among the details of a `google.rpc.Status`. */
export function retryDelayIn(status: Uint8Array): number | undefined {
  const details = (fieldsOf(status).get(3) ?? []).map(fieldsOf);
  const retryInfo = details.find((any) => textAt(any, 1).endsWith('google.rpc.RetryInfo'));
  if (!retryInfo) return undefined;
  const delay = nested(nested(retryInfo, 2), 1);
  return numberAt(delay, 1) * 1000 + numberAt(delay, 2) / 1e6;
}

function jsonIn(answer: Uint8Array): Record<string, unknown> | undefined {
  try {
    const json: unknown = answer.length > 0 && JSON.parse(new TextDecoder().decode(answer));
    return typeof json === 'object' && json !== null ? (json as Record<string, unknown>) : undefined;
  } catch {
    return undefined;
  }
}

/** The integers and byte strings of one protobuf message, by field number, as far as it can be read. */
function fieldsOf(message: Uint8Array | number | undefined): Fields {
  const bytes = typeof message === 'object' ? Buffer.from(message) : Buffer.alloc(0);
  const fields: Fields = new Map();
  let at = 0;
  function varint(): number {
    let value = 0;
    for (let scale = 1; at < bytes.length && scale < 2 ** 70; scale *= 128) {
      const byte = bytes.readUInt8(at++);
      value += (byte & 127) * scale;
      if (byte < 128) break;
    }
    return value;
  }
  for (let count = 0; at < bytes.length && count < 100; count++) {
    const tag = varint();
    const wireType = tag % 8;
    const length = wireType === 2 ? varint() : { 0: 0, 1: 8, 5: 4 }[wireType];
    if (length === undefined || at + length > bytes.length) break;
    const value = wireType === 0 ? varint() : bytes.subarray(at, (at += length));
    fields.set(tag >>> 3, [...(fields.get(tag >>> 3) ?? []), value]);
  }
  return fields;
}

function nested(fields: Fields, field: number): Fields {
  return fieldsOf(fields.get(field)?.[0]);
}

/** A negative number has its 64th bit set, and counts as none. */
function numberAt(fields: Fields, field: number): number {
  const value = fields.get(field)?.[0];
  return typeof value === 'number' && value < 2 ** 63 ? value : 0;
}

function textAt(fields: Fields, field: number): string {
  const value = fields.get(field)?.[0];
  return typeof value === 'object' ? value.toString() : '';
}
