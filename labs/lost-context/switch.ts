// The side has to travel with the job, because the broken one loses the baggage that names it.
import { AsyncLocalStorage } from 'node:async_hooks';
import { sides } from '@spanlab/labs/switch';
import * as shop from '../../apps/orders/src/delivery/carry-context.js';
import type { Envelope, Seal } from '../../apps/orders/src/delivery/handoff.js';

type Marked<Payload> = Envelope<Payload> & { isBroken?: true };

const side = sides(import.meta.url, shop);
const inBrokenJob = new AsyncLocalStorage<true>();

export const seal: Seal = (payload) =>
  inBrokenJob.getStore() || side.isBroken()
    ? { ...side.broken().seal(payload), isBroken: true }
    : shop.seal(payload);

/** Both of its callers, the worker and the thread, await what it returns. */
export function open<Payload>(
  { isBroken, ...envelope }: Marked<Payload>,
  work: (payload: Payload) => unknown,
): unknown {
  if (!isBroken) return shop.open(envelope, work);
  return side.loaded.then(() => inBrokenJob.run(true, () => side.broken().open(envelope, work)));
}
