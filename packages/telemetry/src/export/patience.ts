import { backgroundTimer } from './background.js';

/** The rest of the limit is kept for later waits, and for the process to end in. */
const FIRST_SHARE = 0.9;
const LEAST_SHARE = 0.04;
const FORGOTTEN_AFTER_MS = 5000;

/**
 * How much longer one receiver is worth waiting for. An exit can flush several times: at the signal, in a
 * shutdown hook, and at the very end. They share one limit, so a receiver that is silent costs it only once.
 */
export class Patience {
  #spentMs = 0;
  #waits = 0;
  /** When `#spentMs` was last brought up to date. */
  #countedAt = 0;

  leftOf(limitMs: number): number {
    this.#count();
    return Math.max(limitMs * FIRST_SHARE - this.#spentMs, 0);
  }

  /** How long a flush that begins now may wait. Never nothing: the receiver may be back. */
  allowance(limitMs: number): number {
    return Math.max(this.leftOf(limitMs), limitMs * LEAST_SHARE);
  }

  /** Resolves to what `work` does, or to false when the time is up. */
  async wait(work: Promise<boolean>, limitMs: number): Promise<boolean> {
    const { promise, resolve } = Promise.withResolvers<boolean>();
    const timer = backgroundTimer(() => resolve(false), this.allowance(limitMs));
    this.#waits++;
    this.#countedAt = performance.now();
    work.then(resolve, () => resolve(true));
    const inTime = await promise;
    clearTimeout(timer);
    this.#count();
    this.#waits--;
    return inTime;
  }

  /** Counts time for which the process was held outside any flush. */
  spend(milliseconds: number): void {
    this.#count();
    this.#spentMs = Math.max(this.#spentMs, milliseconds);
    this.#countedAt = performance.now();
  }

  /** The receiver has taken all that there was. */
  restore(): void {
    this.#spentMs = 0;
    this.#countedAt = performance.now();
  }

  #count(): void {
    const now = performance.now();
    if (this.#waits > 0) {
      this.#spentMs += now - this.#countedAt;
      this.#countedAt = now;
    } else if (now - this.#countedAt > FORGOTTEN_AFTER_MS) this.#spentMs = 0;
  }
}
