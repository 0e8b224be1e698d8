import type { Attributes, AttributeValue } from '../model.js';
import {
  checkNesting,
  each,
  type Fields,
  fields,
  isFields,
  micros,
  numeric,
  setAttribute,
  text,
} from '../read/fields.js';

export function readAttributes(pairs: unknown, depth = 0): Attributes {
  const attributes: Attributes = {};
  each(pairs, 'attributes', (pair) => setAttribute(attributes, text(pair.key), readValue(pair.value, depth)));
  return attributes;
}

export function readValue(any: unknown, depth = 0): AttributeValue {
  if (!isFields(any)) return null;
  checkNesting(depth);
  // Most values are text, and this test costs a fraction of the general one.
  if (typeof any.stringValue === 'string' && any.stringValue !== '') return any.stringValue;
  if (has(any, 'stringValue')) return text(any.stringValue);
  if (has(any, 'intValue')) return finite(any.intValue);
  if (has(any, 'doubleValue')) return finite(any.doubleValue);
  if (has(any, 'boolValue')) return any.boolValue === true || text(any.boolValue).toLowerCase() === 'true';
  if (has(any, 'kvlistValue')) return readAttributes(fields(any.kvlistValue).values, depth + 1);
  if (has(any, 'bytesValue')) {
    const bytes = any.bytesValue;
    return bytes instanceof Uint8Array ? Buffer.from(bytes).toString('base64') : text(bytes);
  }
  return has(any, 'arrayValue') ? readList(fields(any.arrayValue).values, depth + 1) : null;
}

/** A decoded protobuf message inherits a default for every field, so only its own fields count. */
function has(message: Fields, name: string): boolean {
  return Object.hasOwn(message, name) && message[name] != null;
}

function readList(list: unknown, depth: number): AttributeValue[] {
  const values: AttributeValue[] = [];
  each(list, 'values', (value) => values.push(readValue(value, depth)));
  return values;
}

/** NaN and the infinities become text, which survives JSON. */
function finite(value: unknown): number | string {
  const number = numeric(value);
  return Number.isFinite(number) ? number : text(value);
}

export function nanosAsMicros(value: unknown, name: string): number {
  return micros(value, name, 1000);
}

/** An enum given by number or by name, as in `2`, `"2"` and `"SPAN_KIND_SERVER"`. */
export function readEnum<T extends string>(value: unknown, byNumber: readonly T[]): T | undefined {
  if (typeof value === 'number') return byNumber[value];
  const name = text(value).trim().toLowerCase();
  return byNumber[numeric(name)] ?? byNumber.find((option) => name.endsWith(option));
}
