import type { ReadableLogRecord } from '@opentelemetry/sdk-logs';
import type { ReadableSpan } from '@opentelemetry/sdk-trace';
import { live } from '../settings/live.js';
import { backgroundTimer, inForeground } from './background.js';
import { tellFlushGaveUp, type Holder } from './losses.js';
import type { MetricsPush } from './metric-readers.js';
import { Patience } from './patience.js';
import type { ExportQueue } from './queue.js';

export interface Exports {
  spans: ExportQueue<ReadableSpan>[];
  logs: ExportQueue<ReadableLogRecord>[];
  metrics: MetricsPush[];
}

/** How much of the limit the metrics wait for the other signals, so that they count the drops of this flush. */
const HEAD_START = 0.2;
const forOthers = new Patience();

/**
 * Sends all that is waiting, and waits for each destination on its own, so that a silent one costs the rest
 * nothing. `others` flushes what is not ours. Resolves to whether everything was settled in time.
 */
export function flushExports(
  { spans, logs, metrics }: Exports,
  others: () => Promise<unknown>,
): Promise<boolean> {
  const limitMs = live.flushTimeoutMs;
  const ifLate = async (holder: Holder, work: Promise<unknown>): Promise<Holder[]> =>
    (await holder.sender.waitFor(work, limitMs)) ? [] : [holder];

  return inForeground(async () => {
    const othersInTime = forOthers.wait(
      others().then(() => (forOthers.restore(), true)),
      limitMs,
    );
    const queues = [...spans, ...logs].map((queue) => ifLate(queue, queue.flush()));
    const pushes = metrics.map((push) => {
      const turn = atMost(Promise.all(queues), push.sender.patience.leftOf(limitMs) * HEAD_START);
      return ifLate(
        push,
        turn.then(() => push.reader.forceFlush()),
      );
    });
    const late = (await Promise.all([...queues, ...pushes])).flat();
    if ((await othersInTime) && late.length === 0) return true;
    tellFlushGaveUp(late, limitMs);
    return false;
  });
}

async function atMost(work: Promise<unknown>, limitMs: number): Promise<void> {
  const { promise, resolve } = Promise.withResolvers<undefined>();
  const timer = backgroundTimer(() => resolve(undefined), limitMs);
  await Promise.race([work, promise]);
  clearTimeout(timer);
}
