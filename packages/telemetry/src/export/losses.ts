import { notice } from '../notices.js';
import type { Sender } from './sender.js';
import { amount, droppedSoFar, ITEMS, type Items } from './tally.js';

/** Something that holds telemetry until a collector confirms it. */
export interface Holder {
  readonly items: Items;
  readonly sender: Sender;
  readonly unconfirmed: number;
}

const MOST_NOTICES = 5;
const holders: Holder[] = [];
const flushesTold = new Set<string>();
let lastTold = '';

export function watchForLosses(holder: Holder): void {
  holders.push(holder);
}

/** `late` is empty when the wait was for an error tracker or one of the app's own processors. */
export function tellFlushGaveUp(late: Holder[], limitMs: number): void {
  const reasons = late.map(({ sender }) => `${sender.subject}: ${sender.trouble}`).join('; ');
  const topic = reasons.replace(/\d+ s\b/g, '');
  if (flushesTold.has(topic) || flushesTold.size >= MOST_NOTICES) return;
  flushesTold.add(topic);
  const when =
    late.length > 0 && late.every(({ sender }) => sender.retries.holdMs > 0) ? '' : ` after ${limitMs} ms`;
  const waiting = amounts(unconfirmed);
  notice(
    `A flush gave up${when}${waiting && `, with ${waiting} not confirmed`}. ${
      reasons ? `Export of ${reasons}` : 'An error tracker or a span processor did not finish'
    }.`,
  );
}

/**
 * Says what the process takes with it, and what it dropped before, which the metric may never have got to say.
 * Call it last, just before the process ends.
 */
export function tellLosses(): void {
  const lost = amounts((items) => unconfirmed(items) + droppedSoFar(items));
  if (!lost || lost === lastTold) return;
  lastTold = lost;
  notice(`The process ended with ${lost} that no collector confirmed.`);
}

function unconfirmed(items: Items): number {
  return holders.reduce((sum, holder) => sum + (holder.items === items ? holder.unconfirmed : 0), 0);
}

function amounts(count: (items: Items) => number): string {
  const parts = Object.values(ITEMS).flatMap((items) =>
    count(items) > 0 ? amount(count(items), items) : [],
  );
  return parts.join(', ').replace(/, (?=[^,]*$)/, ' and ');
}
