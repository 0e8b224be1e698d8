import { backgroundTimer, isFlushing, pause } from './background.js';
import { refusal, type Refusal } from './transport/transport.js';

const MOST_RETRIES = 5;
const FIRST_PAUSE_MS = 1000;
const GROWTH = 1.5;
/** A flush has little time, so it tries sooner and less often. */
const HURRIED = { retries: 3, share: 0.1 };
/** A batch is given up rather than kept longer than this for a receiver that asked for a wait. */
const LONGEST_KEPT_MS = 60_000;
const LONGEST_HOLD_MS = 3_600_000;

/** When to try one destination again. A wait that it asks for applies to every batch, and no flush shortens it. */
export class Retries {
  /** Called whenever a batch begins such a wait. */
  readonly onHold = new Set<() => void>();
  /** Why the latest attempt failed, until one succeeds. */
  lastRefusal: Refusal | undefined;
  #notBefore = 0;

  get holdMs(): number {
    return Math.max(this.#notBefore - performance.now(), 0);
  }

  holdFor(milliseconds: number): void {
    this.#notBefore = Math.max(this.#notBefore, performance.now() + Math.min(milliseconds, LONGEST_HOLD_MS));
  }

  /** Time spent waiting at the receiver's request does not count against `timeoutMs`. */
  async run<T>(attempt: (timeoutMs: number) => Promise<T>, timeoutMs: number): Promise<T> {
    let deadline = performance.now() + timeoutMs;
    let hurriedRetries = 0;
    for (let retries = 0; ; retries++) {
      if (this.holdMs > 0) deadline += await this.#hold();
      try {
        const answer = await attempt(Math.min(Math.max(deadline - performance.now(), 1), timeoutMs));
        this.lastRefusal = undefined;
        return answer;
      } catch (error) {
        const { retryable, retryAfterMs } = (this.lastRefusal = error as Refusal);
        if (retryAfterMs) this.holdFor(retryAfterMs);
        if (!retryable || retries >= MOST_RETRIES) throw error;
        if (retryAfterMs) continue;
        if (isFlushing() && hurriedRetries >= HURRIED.retries) throw error;
        const pauseMs = isFlushing() ? backoff(hurriedRetries++) * HURRIED.share : backoff(retries);
        if (performance.now() + pauseMs > deadline) throw error;
        await pause(pauseMs);
      }
    }
  }

  async #hold(): Promise<number> {
    const startedAt = performance.now();
    while (this.holdMs > 0) {
      if (this.#notBefore - startedAt > LONGEST_KEPT_MS) throw refusal(askedToWait(this.holdMs), {});
      for (const listener of this.onHold) listener();
      await new Promise<void>((resolve) => backgroundTimer(resolve, Math.ceil(this.holdMs)));
    }
    return performance.now() - startedAt;
  }
}

export function askedToWait(milliseconds: number): string {
  return `the collector asked to wait ${Math.ceil(milliseconds / 1000)} s`;
}

/** With a fifth of jitter, so that replicas do not come back together. */
function backoff(retries: number): number {
  return FIRST_PAUSE_MS * GROWTH ** retries * (0.8 + 0.4 * Math.random());
}
