import { InputError, placed } from '../input-error.js';
import type { Attributes, AttributeValue } from '../model.js';

/** An object from parsed input, none of whose fields is trusted yet. */
export type Fields = Record<string, unknown>;

export function isFields(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function fields(value: unknown): Fields {
  return isFields(value) ? value : {};
}

/** Visits a list of objects. An absent list is empty; a fault inside it is reported with its index. */
export function each(list: unknown, name: string, visit: (item: Fields) => void): void {
  if (list == null) return;
  if (!Array.isArray(list)) throw new InputError(`${name} should be a list`);
  for (let index = 0; index < list.length; index++) {
    const item: unknown = list[index];
    if (!isFields(item)) throw new InputError(`${name}[${index}] should be an object`);
    try {
      visit(item);
    } catch (error) {
      throw placed(`${name}[${index}]`, error);
    }
  }
}

export function text(value: unknown): string {
  if (typeof value === 'string') return value;
  return typeof value === 'number' || typeof value === 'boolean' ? String(value) : '';
}

/** Reads a JSON number, a number in a string, or protobuf's 64-bit pair. Anything else is NaN. */
export function numeric(value: unknown): number {
  if (typeof value === 'number') return value;
  if (typeof value === 'string') return value.trim() === '' ? NaN : Number(value);
  if (isFields(value) && typeof value.low === 'number' && typeof value.high === 'number') {
    return (value.unsigned ? value.high >>> 0 : value.high) * 2 ** 32 + (value.low >>> 0);
  }
  return NaN;
}

const LAST_DATE_MICROS = 2 ** 64 / 1000;

/** A time or a duration in whole microseconds. Every spelling of one instant rounds to the same value. */
export function micros(value: unknown, name: string, unitsPerMicro = 1): number {
  if (value == null) return 0;
  const result = Math.round(numeric(value) / unitsPerMicro);
  if (!(result >= 0 && result <= LAST_DATE_MICROS)) {
    throw new InputError(`${name} should be a number of ${unitsPerMicro === 1 ? 'micro' : 'nano'}seconds`);
  }
  return result;
}

const HEX = /^[0-9a-f]+$/;
const HEX_NOT_ZERO = /^0*[1-9a-f][0-9a-f]*$/;
const ZEROS = /^0*$/;
const BASE64 = /^[\w+/-]+={0,2}$/;

/** An id as lower-case hex, from bytes, hex or base64. An empty or all-zero id is no id. */
export function optionalId(value: unknown, name: string, bytes: 8 | 16): string | undefined {
  if (typeof value === 'string' && value.length === bytes * 2 && HEX_NOT_ZERO.test(value)) return value;
  if (value == null || (Array.isArray(value) && value.length === 0)) return undefined;
  const hex = toHex(value, bytes);
  if (hex === undefined) throw new InputError(`${name} should be ${bytes} bytes in hex or base64`);
  return ZEROS.test(hex) ? undefined : hex;
}

export function requiredId(value: unknown, name: string, bytes: 8 | 16): string {
  const id = optionalId(value, name, bytes);
  if (id === undefined) throw new InputError(`${name} is missing or all zeros`);
  return id;
}

function toHex(value: unknown, bytes: number): string | undefined {
  if (value instanceof Uint8Array) {
    if (value.length !== bytes && value.length !== 0) return undefined;
    return Buffer.from(value.buffer, value.byteOffset, value.length).toString('hex');
  }
  if (typeof value !== 'string') return undefined;
  const id = value.trim();
  const lower = id.toLowerCase();
  // Jaeger and Zipkin leave out leading zeros, and allow 64-bit trace ids.
  if (id === '' || (id.length <= bytes * 2 && HEX.test(lower))) return lower.padStart(bytes * 2, '0');
  const decoded = BASE64.test(id) ? Buffer.from(id, 'base64') : undefined;
  return decoded?.length === bytes ? decoded.toString('hex') : undefined;
}

export function setAttribute(attributes: Attributes, key: string, value: AttributeValue): void {
  // Plain assignment to this one key would replace the object's prototype.
  if (key === '__proto__') {
    Object.defineProperty(attributes, key, { value, enumerable: true, writable: true, configurable: true });
  } else {
    attributes[key] = value;
  }
}

export function serviceOf(resource: Attributes): string {
  return text(resource['service.name']).trim() || 'unknown_service';
}

const MAX_NESTING = 32;

export function checkNesting(depth: number): void {
  if (depth > MAX_NESTING) throw new InputError(`a value is nested more than ${MAX_NESTING} deep`);
}

/** Attributes that are given as an ordinary object. */
export function plainAttributes(object: unknown, depth = 0): Attributes {
  const attributes: Attributes = {};
  for (const [key, value] of Object.entries(fields(object)))
    setAttribute(attributes, key, plainValue(value, depth));
  return attributes;
}

export function plainValue(value: unknown, depth = 0): AttributeValue {
  if (typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean') return value;
  checkNesting(depth);
  if (Array.isArray(value)) return value.map((item) => plainValue(item, depth + 1));
  return isFields(value) ? plainAttributes(value, depth + 1) : null;
}
