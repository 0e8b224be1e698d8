import { context, propagation } from '@opentelemetry/api';

/** A baggage value. It may come from any caller, so treat it as user input. */
export function getBaggage(key: string): string | undefined {
  return propagation.getActiveBaggage()?.getEntry(key)?.value;
}

/** Runs `fn` with more baggage, which travels with every call that it makes. `undefined` removes an entry. */
export function withBaggage<T>(entries: Record<string, string | undefined>, fn: () => T): T {
  let baggage = propagation.getActiveBaggage() ?? propagation.createBaggage();
  for (const [key, value] of Object.entries(entries)) {
    baggage =
      value === undefined
        ? baggage.removeEntry(key)
        : baggage.setEntry(encodable(key), { value: encodable(value) });
  }
  return context.with(propagation.setBaggage(context.active(), baggage), fn);
}

/** Half a surrogate pair, as `slice` can leave, cannot be percent-encoded. */
function encodable(text: string): string {
  return String(text).toWellFormed();
}
