import { context } from '@opentelemetry/api';
import { errorMessage } from '../errors/exception.js';
import { notice } from '../notices.js';
import { quoted } from '../quoted.js';
import { displayUrl, type Destination } from '../settings/destinations.js';
import { envTimeout } from '../settings/limits.js';
import { BACKGROUND } from './background.js';
import { sizeOf, type Batch } from './batch.js';
import { loadDelivery, type Delivery } from './delivery.js';
import { likelyCause } from './likely-cause.js';
import { Patience } from './patience.js';
import { askedToWait, Retries } from './retries.js';
import { amount, ITEMS, type Outcome } from './tally.js';
import type { PartialSuccess } from './transport/answers.js';
import { proxyFor } from './transport/proxy.js';

const DEFAULT_TIMEOUT_MS = 10_000;
const EXPORT_TIMEOUTS = {
  traces: 'OTEL_BSP_EXPORT_TIMEOUT',
  metrics: 'OTEL_METRIC_EXPORT_TIMEOUT',
  logs: 'OTEL_BLRP_EXPORT_TIMEOUT',
};
/** A collector that flaps, or words each rejection anew, must not flood the log. */
const MOST_NOTICES = 10;
/** A host that has held the process for one signal has used up that time for all. */
const patienceByHost = new Map<string, Patience[]>();

/** Sends batches to one destination. It never rejects, and speaks only when exports start or stop failing. */
export class Sender {
  readonly patience = new Patience();
  readonly retries = new Retries();
  readonly #proxy: URL | undefined;
  readonly #timeoutMs: number;
  readonly #delivery: Promise<Delivery>;
  readonly #sending = new Set<Promise<void>>();
  readonly #reasonsTold = new Set<string>();
  #newest: Promise<unknown> = Promise.resolve();
  #failing = false;
  #changesTold = 0;

  constructor(readonly destination: Destination) {
    const proxy = (this.#proxy = proxyFor(destination));
    const exportTimeoutMs = envTimeout(EXPORT_TIMEOUTS[destination.signal]) ?? Infinity;
    this.#timeoutMs = Math.min(destination.timeoutMs ?? DEFAULT_TIMEOUT_MS, exportTimeoutMs);
    const { host } = new URL(destination.url);
    const neighbours = patienceByHost.get(host) ?? [];
    neighbours.push(this.patience);
    patienceByHost.set(host, neighbours);
    const onHeld = (milliseconds: number): void =>
      neighbours.forEach((patience) => patience.spend(milliseconds));
    this.#delivery = context.with(BACKGROUND, () => loadDelivery({ destination, proxy, onHeld }));
    this.#delivery.catch((error) => this.#note(false, error));
  }

  /** For messages: what goes where, and through which proxy. An origin has no password in it. */
  get subject(): string {
    const through = this.#proxy ? ` through the proxy ${this.#proxy.origin}` : '';
    return `${this.destination.signal} to ${displayUrl(this.destination)}${through}`;
  }

  /** For messages: why batches are still waiting. */
  get trouble(): string {
    const { holdMs, lastRefusal } = this.retries;
    if (holdMs > 0) return askedToWait(holdMs);
    return lastRefusal ? errorMessage(lastRefusal).trim() : 'the collector did not answer';
  }

  send(batch: Batch, done?: (outcome: Outcome) => void): void {
    const sending: Promise<void> = context.with(BACKGROUND, async () => {
      const outcome = await (this.destination.kind === 'pushgateway'
        ? this.#inTurn(batch)
        : this.#export(batch));
      this.#sending.delete(sending);
      done?.(outcome);
      if (outcome.failed === 0 && this.#sending.size === 0) this.patience.restore();
    });
    this.#sending.add(sending);
  }

  /** Resolves when the batches sent so far have been accepted or given up. */
  settled(): Promise<unknown> {
    return Promise.all(this.#sending);
  }

  /** Waits for work that ends with this destination's answers, while that is worth it. Returns whether it ended. */
  async waitFor(work: Promise<unknown>, limitMs: number): Promise<boolean> {
    const { promise, resolve } = Promise.withResolvers<boolean>();
    const giveUpIfHeld = (): void => {
      if (this.#sending.size > 0 && this.retries.holdMs > this.patience.allowance(limitMs)) resolve(false);
    };
    this.retries.onHold.add(giveUpIfHeld);
    giveUpIfHeld();
    const ended = (): void => resolve(true);
    work.then(ended, ended);
    const inTime = await this.patience.wait(promise, limitMs);
    this.retries.onHold.delete(giveUpIfHeld);
    // An app that flushes after each of many overlapping requests is never without a batch on its way.
    if (inTime && !this.retries.lastRefusal) this.patience.restore();
    return inTime;
  }

  /** A push replaces the one before it, so none may overtake another, and one that has waited is out of date. */
  #inTurn(batch: Batch): Promise<Outcome> {
    const turn: Promise<Outcome> = this.#newest.then(() =>
      this.#newest === turn ? this.#export(batch) : { accepted: 0, rejected: 0, failed: sizeOf(batch) },
    );
    return (this.#newest = turn);
  }

  async #export(batch: Batch): Promise<Outcome> {
    const size = sizeOf(batch);
    try {
      const [attempt, sent] = encodeWhatCanBe(await this.#delivery, batch);
      const answer = await this.retries.run(attempt, this.#timeoutMs);
      const rejected = Math.min(answer.rejected, sent);
      this.#note(true, undefined);
      this.#tellOfRejection({ ...answer, rejected }, sent);
      return { accepted: sent - rejected, rejected, failed: size - sent };
    } catch (error) {
      this.#note(false, error);
      return { accepted: 0, rejected: 0, failed: size };
    }
  }

  /** A reason with nothing rejected is the collector's warning. */
  #tellOfRejection({ rejected, reason }: PartialSuccess, sent: number): void {
    if (rejected === 0 && !reason) return;
    const topic = `${rejected > 0} ${quoted(reason).replace(/\d+/g, '')}`;
    if (this.#reasonsTold.has(topic) || this.#reasonsTold.size >= MOST_NOTICES) return;
    this.#reasonsTold.add(topic);
    const what =
      rejected > 0 ? `rejected ${rejected} of ${amount(sent, ITEMS[this.destination.signal])}` : 'warns';
    notice(
      `Export of ${this.subject}: the collector ${what}${reason ? `: ${quoted(reason)}` : ', and gave no reason'}.`,
    );
  }

  #note(accepted: boolean, error: unknown): void {
    const changed = this.#failing === accepted;
    this.#failing = !accepted;
    if (!changed || this.#changesTold++ >= MOST_NOTICES) return;
    if (accepted) return notice(`Export of ${this.subject} works again.`);
    // Node's errors about a proxy repeat its URL.
    const message = errorMessage(error)
      .trim()
      .replace(/\/\/[^/\s]*@/g, '//');
    notice(
      `Export of ${this.subject} failed: ${message}. ${likelyCause(this.destination, error, this.#proxy)}`,
    );
  }
}

/** An item that cannot be encoded costs only itself. Also returns how many were. */
function encodeWhatCanBe(encode: Delivery, batch: Batch): [ReturnType<Delivery>, number] {
  try {
    return [encode(batch), sizeOf(batch)];
  } catch (error) {
    const good = Array.isArray(batch) ? batch.filter((item) => succeeds(() => encode([item]))) : [];
    if (good.length === 0) throw error;
    return [encode(good), good.length];
  }
}

function succeeds(action: () => unknown): boolean {
  try {
    action();
    return true;
  } catch {
    return false;
  }
}
