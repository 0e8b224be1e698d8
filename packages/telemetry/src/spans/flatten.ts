import type { Attributes } from '@opentelemetry/api';
import { plainForm } from '../redaction/plain-form.js';

const MOST_DEPTH = 5;
const MOST_VALUES = 128;

/** Attributes as an app has them: objects may nest, and dates, errors and bigints are welcome. */
export type NestedAttributes = Record<string, unknown>;

/** Turns `{ order: { id: 7 } }` into `{ 'order.id': 7 }`, to five levels and 128 values. Never throws. */
export function flatten(nested: NestedAttributes): Attributes {
  const flat: Attributes = {};
  let room = MOST_VALUES;

  function addAll(prefix: string, object: object, depth: number): void {
    for (const key of Object.keys(object)) {
      if (room <= 0) return;
      try {
        add(prefix + key, (object as NestedAttributes)[key], depth);
      } catch {
        flat[prefix + key] = '[unreadable]';
      }
    }
  }

  function add(key: string, value: unknown, depth: number): void {
    if (value == null || typeof value === 'function') return;
    room--;
    if (typeof value !== 'object') flat[key] = primitive(value);
    else if (value instanceof Date) flat[key] = value.toISOString();
    else if (value instanceof Error || value instanceof URL) flat[key] = String(value);
    else if (ArrayBuffer.isView(value)) flat[key] = `[${value.byteLength} bytes]`;
    else if (depth >= MOST_DEPTH) flat[key] = '[nested too deeply]';
    else if (Array.isArray(value) || value instanceof Set) addList(key, first(value), depth);
    else addObject(key, plainForm(value), depth);
  }

  function addObject(key: string, object: object, depth: number): void {
    if ('toJSON' in object && typeof object.toJSON === 'function') add(key, object.toJSON(), depth + 1);
    else addAll(`${key}.`, object, depth + 1);
  }

  function addList(key: string, list: unknown[], depth: number): void {
    if (list.some((item) => typeof item === 'object')) addAll(`${key}.`, list, depth + 1);
    else flat[key] = list.map(primitive);
  }

  if (typeof nested === 'object' && nested !== null) addAll('', plainForm(nested), 0);
  return flat;
}

function primitive(value: unknown): string | number | boolean {
  return typeof value === 'number' || typeof value === 'boolean' ? value : String(value);
}

function first<T>(items: Iterable<T>): T[] {
  const taken: T[] = [];
  for (const item of items) if (taken.push(item) === MOST_VALUES) break;
  return taken;
}
