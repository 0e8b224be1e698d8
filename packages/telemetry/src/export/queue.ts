import type { ReadableLogRecord } from '@opentelemetry/sdk-logs';
import type { ReadableSpan } from '@opentelemetry/sdk-trace';
import { envInteger, envNumber } from '../settings/environment.js';
import { MOST } from '../settings/limits.js';
import { backgroundTimer } from './background.js';
import type { Sender } from './sender.js';
import { countDropped, countOutcome, type Items } from './tally.js';

const MOST_IN_FLIGHT = 8;

/**
 * Batches spans or log records for one destination, in bounded memory, and counts every one that is lost.
 * The SDK's batch processors send one batch at a time, which a saturated server outruns, and their timers
 * hold the process while a collector is down.
 */
export class ExportQueue<Item extends ReadableSpan | ReadableLogRecord> {
  readonly #capacity: number;
  readonly batchSize: number;
  readonly #delayMs: number;
  readonly #inFlight = new Set<Item[]>();
  #waiting: Item[] = [];
  #scheduled = false;
  /** How many of the waiting items are due, and so go out even in a batch that is not full. */
  #due = 0;
  /** How many items have ever left the waiting list. */
  #taken = 0;

  constructor(
    readonly items: Items,
    readonly sender: Sender,
  ) {
    const prefix = items === 'spans' ? 'OTEL_BSP' : 'OTEL_BLRP';
    this.#capacity = envInteger(`${prefix}_MAX_QUEUE_SIZE`, 1, MOST) ?? 16_384;
    this.batchSize = Math.min(envInteger(`${prefix}_MAX_EXPORT_BATCH_SIZE`, 1, MOST) ?? 512, this.#capacity);
    this.#delayMs = envNumber(`${prefix}_SCHEDULE_DELAY`, 0, MOST) ?? 1000;
  }

  add(item: Item): void {
    if (this.#waiting.length >= this.#capacity) return countDropped(this.items, 'queue_full', 1);
    if (this.#waiting.push(item) >= this.batchSize) this.#send();
    if (this.#scheduled) return;
    this.#scheduled = true;
    backgroundTimer(() => {
      this.#scheduled = false;
      this.#sendAll();
    }, this.#delayMs);
  }

  /** Resolves when all that was added before the call has been accepted or counted as dropped. */
  async flush(): Promise<void> {
    this.#sendAll();
    const last = this.#taken + this.#waiting.length;
    while (this.#taken < last && this.#due > 0) {
      await this.sender.settled();
      this.#send();
    }
    await this.sender.settled();
  }

  get unconfirmed(): number {
    return [...this.#inFlight].reduce((sum, batch) => sum + batch.length, this.#waiting.length);
  }

  /** Takes out all that no collector has confirmed. */
  takeUnconfirmed(): Item[] {
    const items = [...this.#inFlight, this.#waiting].flat() as Item[];
    this.#inFlight.clear();
    this.#waiting = [];
    this.#due = 0;
    return items;
  }

  #sendAll(): void {
    this.#due = this.#waiting.length;
    this.#send();
  }

  #send(): void {
    while (
      this.#inFlight.size < MOST_IN_FLIGHT &&
      (this.#due > 0 || this.#waiting.length >= this.batchSize)
    ) {
      const batch = this.#waiting.splice(0, this.batchSize);
      this.#due = Math.max(0, this.#due - batch.length);
      this.#taken += batch.length;
      this.#inFlight.add(batch);
      this.sender.send(batch, (outcome) => {
        if (!this.#inFlight.delete(batch)) return;
        countOutcome(this.items, outcome);
        this.#send();
      });
    }
  }
}
