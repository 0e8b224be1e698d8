import type { Attributes, AttributeValue } from '@opentelemetry/api';
import type { ReadableSpan } from '@opentelemetry/sdk-trace';
import type { Redactor } from './redactor.js';

const MOST_REMEMBERED = 1000;
const LONGEST_REMEMBERED = 256;

/** Each attribute's last value that needed no redaction. The method, route, host and user agent mostly repeat. */
const clean = new Map<string, unknown>();
let cleanTo: Redactor | undefined;

/** Redacts an ended span in place. */
export function redactSpan(span: ReadableSpan, redactor: Redactor): void {
  (span as { name: string }).name = redactor.text(String(span.name));
  redactAttributes(span.attributes, redactor);
  if (span.status.message) span.status.message = redactor.text(span.status.message);
  for (const event of span.events) {
    event.name = redactor.text(String(event.name));
    if (event.attributes) redactAttributes(event.attributes, redactor);
  }
  for (const link of span.links) if (link.attributes) redactAttributes(link.attributes, redactor);
}

export function redactAttributes(attributes: Attributes, redactor: Redactor): void {
  if (redactor !== cleanTo) {
    clean.clear();
    cleanTo = redactor;
  }
  for (const key in attributes) {
    const value = attributes[key];
    if (clean.get(key) === value) continue;
    const redacted = redactor.value(key, value);
    if (redacted !== value) attributes[key] = redacted as AttributeValue;
    if (key.includes('@')) renameKey(attributes, key, redactor.text(key));
    else if (redacted === value && isShort(key) && isShort(value)) {
      if (clean.size >= MOST_REMEMBERED) clean.clear();
      clean.set(key, value);
    }
  }
}

function isShort(value: unknown): boolean {
  return typeof value === 'string' ? value.length <= LONGEST_REMEMBERED : typeof value !== 'object';
}

/** Flattening an object that is keyed by email address puts the address in the attribute's name. */
function renameKey(attributes: Attributes, from: string, to: string): void {
  if (from === to) return;
  attributes[to] = attributes[from];
  Reflect.deleteProperty(attributes, from);
}
