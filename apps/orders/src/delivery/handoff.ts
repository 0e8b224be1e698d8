import * as broken from './handoff.broken.js';
import * as fixed from './handoff.fixed.js';

/** Plain JSON, so that it can rest in a queue or cross into a thread. */
export interface Envelope<Payload> {
  payload: Payload;
  context?: Record<string, string>;
}

/** Packs work for somewhere else. */
export type Seal = <Payload>(payload: Payload) => Envelope<Payload>;
/** Unpacks it there. */
export type Open = <Payload, Result>(
  envelope: Envelope<Payload>,
  work: (payload: Payload) => Result,
) => Result;

/** The variant has to travel beside the envelope, because the broken one loses the baggage that names it. */
export interface Handed<Payload> {
  isBroken: boolean;
  envelope: Envelope<Payload>;
}

export function handOver<Payload>(payload: Payload, isBroken: boolean): Handed<Payload> {
  return { isBroken, envelope: (isBroken ? broken : fixed).seal(payload) };
}

export function takeOver<Payload, Result>(
  handed: Handed<Payload>,
  work: (payload: Payload) => Result,
): Result {
  return (handed.isBroken ? broken : fixed).open(handed.envelope, work);
}
