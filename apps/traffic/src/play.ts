import { setTimeout as sleep } from 'node:timers/promises';
import { uniformInt } from 'pure-rand/distribution/uniformInt';
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';
import { journeys, type JourneyName } from './journeys.js';
import { Visit, type Exchange, type Target } from './visit.js';

export interface TrafficOptions extends Target {
  /** Journeys started a minute. A journey makes 4 to 10 requests; `hurry` makes up to 122. */
  perMinute: number;
  /** Past this many unfinished journeys, the next one waits. Default 8. */
  maxInFlight?: number;
  /** Stop after this many journeys. Give this, `signal`, or both. */
  count?: number;
  /** Stops starting journeys. Those under way finish. */
  signal?: AbortSignal;
  /** The same seed gives the same journeys and choices. Default 1. */
  seed?: number;
  only?: JourneyName[];
  onFailure?: (failure: string) => void;
}

export interface TrafficSummary {
  journeys: number;
  requests: number;
  /** Responses by status. */
  statuses: Record<number, number>;
  /** Why journeys ended early: the first hundred reasons. */
  failures: string[];
}

const MOST_FAILURES_KEPT = 100;

/** Deals shuffled rounds, so that even a short run plays every journey. */
function* deal(names: JourneyName[], roll: Visit['roll']): Generator<JourneyName> {
  for (;;) {
    const round = names.flatMap((name) => Array<JourneyName>(journeys[name].share).fill(name));
    while (round.length > 0) yield* round.splice(roll(0, round.length - 1), 1);
  }
}

function dice(seed: number): Visit['roll'] {
  const generator = xoroshiro128plus(seed);
  return (min, max) => uniformInt(generator, min, max);
}

function explain(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  return error.cause instanceof Error ? `${error.message}: ${error.cause.message}` : error.message;
}

/**
 * Plays whole journeys against a running marketplace.
 *
 * @example
 * const { statuses } = await playTraffic({ gatewayUrl, perMinute: 600, count: 20 });
 */
export async function playTraffic(options: TrafficOptions): Promise<TrafficSummary> {
  const { perMinute, maxInFlight = 8, count = Infinity, signal, seed = 1 } = options;
  const all = Object.keys(journeys) as JourneyName[];
  const names = (options.only ?? all).filter((name) => name !== 'pages' || options.webUrl);
  if (count === Infinity && !signal) throw new RangeError('Traffic needs an end: give a count or a signal.');
  if (!(perMinute > 0 && maxInFlight >= 1))
    throw new RangeError('perMinute and maxInFlight must be above zero.');
  if (names.length === 0) throw new RangeError('There is no journey to play. "pages" needs a webUrl.');

  const summary: TrafficSummary = { journeys: 0, requests: 0, statuses: {}, failures: [] };
  const onExchange = (exchange: Exchange): void => {
    summary.requests++;
    summary.statuses[exchange.status] = (summary.statuses[exchange.status] ?? 0) + 1;
    options.onExchange?.(exchange);
  };
  const onFailure = (failure: string): void => {
    if (summary.failures.length < MOST_FAILURES_KEPT) summary.failures.push(failure);
    options.onFailure?.(failure);
  };

  const roll = dice(seed);
  const kept: Visit['kept'] = new Map();
  const inFlight = new Set<Promise<unknown>>();
  for (const name of deal(names, roll)) {
    if (inFlight.size >= maxInFlight) await Promise.race(inFlight);
    if (signal?.aborted || summary.journeys >= count) break;
    summary.journeys++;
    // Each visit has dice of its own, so the order in which answers arrive changes no choice.
    const visit = new Visit(name, { ...options, onExchange }, dice(roll(0, 2 ** 31)), kept);
    const playing: Promise<unknown> = journeys[name]
      .play(visit)
      .catch((error: unknown) => onFailure(`${name}: ${explain(error)}`))
      .finally(() => inFlight.delete(playing));
    inFlight.add(playing);
    if (summary.journeys < count)
      await sleep(60_000 / perMinute, undefined, { signal }).catch(() => undefined);
  }
  await Promise.all(inFlight);
  return summary;
}
