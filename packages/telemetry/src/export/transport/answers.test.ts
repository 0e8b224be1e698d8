import { expect, test } from 'vitest';
import { partialSuccessIn } from './answers.js';
import { retryAfterMs } from './http.js';

test.each([
  ['', 0],
  ['null', 0],
  ['<html>OK</html>', 0],
  ['{"partialSuccess":null}', 0],
  ['{"partialSuccess":{"rejectedSpans":-4,"errorMessage":{"toString":1}}}', 0],
  ['{"partialSuccess":{"rejectedSpans":"many"}}', 0],
  ['{"partialSuccess":{"rejectedSpans":3}}', 3],
  ['{"partial_success":{"rejected_log_records":"3"}}', 3],
  ['\x0a\x7f\x08', 0],
])('the answer %j rejects %i', (answer, rejected) => {
  expect(partialSuccessIn(Buffer.from(answer))).toEqual({ rejected, reason: '' });
});

test.each([
  ['3', 3000],
  ['0', 0],
  ['Sun, 06 Nov 2044 08:49:40 GMT', 3000],
  ['Sunday, 06-Nov-44 08:49:40 GMT', 3000],
  ['Sun Nov  6 08:49:40 2044', 3000],
  ['Sun, 06 Nov 2044 08:00:00 GMT', 0],
  ['-5', undefined],
  ['soon', undefined],
])('Retry-After: %s asks for %s ms', (header, expected) => {
  expect(retryAfterMs(header, 'Sun, 06 Nov 2044 08:49:37 GMT')).toBe(expected);
});
