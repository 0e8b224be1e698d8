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

/** A delivery as it rests in the queue. A later release must still read it. */
export interface Handed<Payload> {
  envelope: Envelope<Payload>;
}
