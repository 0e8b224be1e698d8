import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf, StackError } from '../errors.js';

interface WaitOptions {
  timeoutMs?: number;
  intervalMs?: number;
  signal?: AbortSignal;
}

/**
 * Calls `check` until it gives a truthy value, and returns that. A throw counts as "not yet".
 *
 * @example await waitFor('the inspector', async () => (await fetch(url)).ok);
 */
export async function waitFor<T>(
  what: string,
  check: () => T | Promise<T>,
  { timeoutMs = 180_000, intervalMs = 100, signal }: WaitOptions = {},
): Promise<Exclude<NonNullable<T>, false>> {
  const deadline = performance.now() + timeoutMs;
  for (;;) {
    signal?.throwIfAborted();
    let reason = '';
    try {
      const value = await check();
      if (value) return value as Exclude<NonNullable<T>, false>;
    } catch (error) {
      reason = ` (${messageOf(error)})`;
    }
    if (performance.now() > deadline) {
      throw new StackError(`Waited ${timeoutMs / 1000} s for ${what}${reason}.`);
    }
    await sleep(intervalMs);
  }
}

/** Whether a GET of `url` answers 2xx within five seconds. */
export async function answers(url: string): Promise<boolean> {
  try {
    const response = await fetch(url, { signal: AbortSignal.timeout(5000) });
    await response.arrayBuffer();
    return response.ok;
  } catch {
    return false;
  }
}
