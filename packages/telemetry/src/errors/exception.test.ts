import { expect, test } from 'vitest';
import { errorMessage, exceptionAttributes } from './exception.js';

const stackOf = (error: unknown) => String(exceptionAttributes(error)['exception.stacktrace']);
const headings = (error: unknown) =>
  stackOf(error)
    .split('\n')
    .filter((line) => !/^\s+at /.test(line));

test('every kind of wrapped error is named, in reading order', () => {
  const query = Object.assign(new Error('query'), { driverError: new RangeError('driver') });
  const disposal = new SuppressedError(new Error('closing'), new Error('using'), 'both');
  const all = new AggregateError(
    [new Error('first', { cause: 'text' }), query, { message: 'plain' }],
    'all',
    { cause: disposal },
  );
  expect(headings(all)).toEqual([
    'AggregateError: all',
    'Caused by: SuppressedError: both',
    'Caused by (suppressed): Error: using',
    'Caused by (error): Error: closing',
    'Caused by (errors[0]): Error: first',
    'Caused by: text',
    'Caused by (errors[1]): Error: query',
    'Caused by (driverError): RangeError: driver',
    'Caused by (errors[2]): Object: plain',
  ]);
});

test('many parts share the room, and the rest are counted', () => {
  const many = new AggregateError(Array.from({ length: 50 }, (_, n) => new Error(`part ${n}`)));
  expect(stackOf(many).length).toBeLessThan(4096);
  expect(headings(many).slice(-2)).toEqual([
    'Caused by (errors[15]): Error: part 15',
    '… and at least 34 more',
  ]);
  expect(errorMessage(many)).toBe('part 0; part 1; part 2');
});

test('a cycle, a getter that throws and a revoked proxy are harmless', () => {
  const loop = new Error('loop');
  Object.defineProperties(loop, { cause: { value: loop }, errors: { get: () => JSON.parse('') } });
  expect(headings(loop)).toEqual(['Error: loop']);
  const { proxy, revoke } = Proxy.revocable({}, {});
  revoke();
  expect(exceptionAttributes(proxy)).toEqual({ 'exception.type': 'Error', 'exception.message': 'Error' });
});

test("a validator's list of messages is not taken for errors", () => {
  expect(
    headings(Object.assign(new Error('invalid'), { errors: [{ value: 'hush' }], error: 'Bad Request' })),
  ).toEqual(['Error: invalid']);
});
