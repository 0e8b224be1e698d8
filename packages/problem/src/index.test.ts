import { STATUS_CODES } from 'node:http';
import { expect, it } from 'vitest';
import { problemBody, problemResponse } from './index.js';

it("titles every failure as Node's own servers do", () => {
  for (const [status, title] of Object.entries(STATUS_CODES).filter(([status]) => Number(status) >= 400)) {
    expect(problemBody({ status: Number(status), detail: '' }).title).toBe(title);
  }
  expect(problemBody({ status: 499, detail: '' }).title).toBe('Error');
});

it('answers with the status and the media type, and keeps a given title and further members', async () => {
  const problem = { status: 503, title: 'Closed', detail: 'Try later.', service: 'orders' };

  const response = problemResponse(problem, { 'retry-after': '1' });

  expect(response.status).toBe(503);
  expect(Object.fromEntries(response.headers)).toEqual({
    'content-type': 'application/problem+json',
    'retry-after': '1',
  });
  expect(await response.json()).toEqual({ type: 'about:blank', ...problem });
});
