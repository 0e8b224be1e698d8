import type { Attributes, AttributeValue } from '../model.js';
import { checkNesting, each, fields, isFields, micros, numeric, setAttribute, text } from '../read/fields.js';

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
  // A decoded protobuf message inherits a default for every field, so only its own fields count.
  const has = (name: string): boolean => Object.hasOwn(any, name) && any[name] != null;
  if (has('stringValue')) return text(any.stringValue);
  if (has('intValue')) return finite(any.intValue);
  if (has('doubleValue')) return finite(any.doubleValue);
  if (has('boolValue')) return any.boolValue === true || text(any.boolValue).toLowerCase() === 'true';
  if (has('kvlistValue')) return readAttributes(fields(any.kvlistValue).values, depth + 1);
  if (has('bytesValue')) {
    const bytes = any.bytesValue;
    return bytes instanceof Uint8Array ? Buffer.from(bytes).toString('base64') : text(bytes);
  }
  if (!has('arrayValue')) return null;
  const values: AttributeValue[] = [];
  each(fields(any.arrayValue).values, 'values', (value) => values.push(readValue(value, depth + 1)));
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
