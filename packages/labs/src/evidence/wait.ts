import { setTimeout as pause } from 'node:timers/promises';

export interface WaitOptions {
  signal?: AbortSignal;
  /** Only there to catch a hang. The default is 90 s. */
  timeoutMs?: number;
}

/** Polls until `probe` gives something truthy, and returns that. `what` finishes "Gave up waiting for…". */
export async function waitUntil<T>(
  what: string,
  probe: () => Promise<T | undefined | false> | T | undefined | false,
  { signal, timeoutMs = 90_000 }: WaitOptions = {},
): Promise<T> {
  const deadline = Date.now() + timeoutMs;
  for (let delayMs = 25; ; delayMs = Math.min(delayMs * 2, 200)) {
    signal?.throwIfAborted();
    const value = await probe();
    if (value) return value;
    if (Date.now() > deadline) throw new Error(`Gave up waiting for ${what} after ${timeoutMs / 1000} s.`);
    await pause(delayMs);
  }
}

const PATIENCE_MS = 20_000;

/** Polls until telemetry that is on its way has arrived, and goes on without it if it never does. */
export async function settle(arrived: () => Promise<boolean>, signal: AbortSignal): Promise<void> {
  const deadline = Date.now() + PATIENCE_MS;
  const over = async (): Promise<boolean> => (await arrived()) || Date.now() > deadline;
  await waitUntil('telemetry', over, { signal, timeoutMs: Infinity });
}
