import { expect, test } from 'vitest';
import { redactAttributes } from './redact-attributes.js';
import { createRedactor, NO_REDACTION } from './redactor.js';

function redacted(attributes, redactor) {
  redactAttributes(attributes, redactor);
  return attributes;
}

test('an attribute that was clean the last time is redacted when its value changes, every time', () => {
  const redactor = createRedactor();
  const notes = ['hello', 'hello', 'ada@example.com', 'ada@example.com', 'hello'];
  expect(notes.map((note) => redacted({ note }, redactor).note)).toEqual([
    'hello',
    'hello',
    '[REDACTED]',
    '[REDACTED]',
    'hello',
  ]);
});

test('what one set of options let through, the next judges again', () => {
  expect(redacted({ nickname: 'ada' }, NO_REDACTION)).toEqual({ nickname: 'ada' });
  expect(redacted({ nickname: 'ada' }, createRedactor({ keys: ['nickname'] }))).toEqual({
    nickname: '[REDACTED]',
  });
});

test('a list that changes in place, and an address in a name, are redacted each time', () => {
  const redactor = createRedactor();
  const to = ['nobody'];
  redacted({ to, 'seen.ada@example.com': 1 }, redactor);
  to.push('ada@example.com');
  expect(JSON.stringify(redacted({ to, 'seen.ada@example.com': 1 }, redactor))).not.toContain('ada@');
});
