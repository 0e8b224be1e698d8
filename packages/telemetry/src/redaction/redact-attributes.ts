import type { Attributes } from '@opentelemetry/api';
import { namingKeys } from './named-values.js';
import type { Redactor } from './redactor.js';

const MOST_REMEMBERED = 1000;
const LONGEST_REMEMBERED = 256;
const NOTHING_YET = Symbol();

/** What is known of one attribute name. The method, route, host and user agent mostly repeat their values. */
interface Known {
  /** Flattening an object that is keyed by email address puts the address in the name. */
  safeName: string;
  /** Whether another attribute may say what this one holds, as `header.name` does for `header.value`. */
  isNamed: boolean;
  /** The last value that needed no redaction. */
  clean: unknown;
}

const known = new Map<string, Known>();
let knownTo: Redactor | undefined;

/** Redacts names and values in place. Returns whether anything may have changed. */
export function redactAttributes(attributes: Attributes, redactor: Redactor): boolean {
  if (redactor !== knownTo) {
    known.clear();
    knownTo = redactor;
  }
  let changed = false;
  for (const key in attributes) {
    const value = attributes[key];
    const about = known.get(key) ?? learn(key, redactor);
    if (about.clean === value) continue;
    const redacted = redactor.value(key, value, about.isNamed ? attributes : undefined) as typeof value;
    if (about.safeName === key && Object.is(redacted, value)) {
      if (!about.isNamed && isShort(value)) about.clean = value;
      continue;
    }
    if (about.safeName !== key) Reflect.deleteProperty(attributes, key);
    attributes[about.safeName] = redacted;
    changed = true;
  }
  return changed;
}

function learn(key: string, redactor: Redactor): Known {
  const about = { safeName: redactor.name(key), isNamed: namingKeys(key).length > 0, clean: NOTHING_YET };
  if (known.size >= MOST_REMEMBERED) known.clear();
  if (isShort(key)) known.set(key, about);
  return about;
}

function isShort(value: unknown): boolean {
  return typeof value === 'string' ? value.length <= LONGEST_REMEMBERED : typeof value !== 'object';
}
