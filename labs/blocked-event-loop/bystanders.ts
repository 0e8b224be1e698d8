import { setTimeout as pause } from 'node:timers/promises';
import { ask, type Copy, type LabContext, type LoadResult, percentile } from '@spanlab/labs/kit';

const EVERY_MS = 20;
const MOST_REQUESTS = 3000;
/** More would wait only on a machine that cannot keep up at all. */
const MOST_WAITING = 25;

/**
 * Asks for a product at a steady rate while `work` runs. It does not wait for one answer before the next
 * request: a client that did would send nothing during a stall, and miss it.
 */
export async function browseDuring(
  context: LabContext,
  copy: Copy,
  work: Promise<unknown>,
): Promise<LoadResult> {
  let isOver = false;
  let waiting = 0;
  const ended = work.finally(() => (isOver = true));
  const startedAt = performance.now();
  const asked: Promise<{ ms: number; isOk: boolean }>[] = [];
  const browse = async (): Promise<void> => {
    for (; !isOver && asked.length < MOST_REQUESTS; await pause(EVERY_MS)) {
      if (waiting >= MOST_WAITING) continue;
      waiting++;
      const sentAt = performance.now();
      const status = ask(context, copy, '/products/2').then(({ answer }) => answer.status, String);
      asked.push(
        status
          .then((given) => ({ ms: performance.now() - sentAt, isOk: given === 200 }))
          .finally(() => waiting--),
      );
    }
  };
  await Promise.all([ended, browse()]);
  const answers = await Promise.all(asked);
  const times = answers.map(({ ms }) => ms);
  return {
    requests: answers.length,
    connections: 1,
    p50: percentile(times, 50),
    p99: percentile(times, 99),
    rps: (1000 * answers.length) / (performance.now() - startedAt),
    errors: answers.filter(({ isOk }) => !isOk).length,
  };
}
