import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { Patience } from './patience.js';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

async function waitInVain(patience: Patience): Promise<number> {
  const startedAt = performance.now();
  const waiting = patience.wait(new Promise(() => undefined), 2000);
  await vi.runAllTimersAsync();
  expect(await waiting).toBe(false);
  return performance.now() - startedAt;
}

test('three flushes in a row wait for a silent receiver no longer than one limit', async () => {
  const patience = new Patience();
  const waits = [await waitInVain(patience), await waitInVain(patience), await waitInVain(patience)];
  expect(waits).toEqual([1800, 80, 80]);
});

test('the limit is whole again after an answer, or after a while', async () => {
  const patience = new Patience();
  await waitInVain(patience);
  patience.restore();
  expect(await waitInVain(patience)).toBe(1800);
  vi.advanceTimersByTime(6000);
  expect(await waitInVain(patience)).toBe(1800);
});

test('time for which a stalled socket held the process counts', async () => {
  const patience = new Patience();
  patience.spend(1200);
  expect(await waitInVain(patience)).toBe(600);
});
