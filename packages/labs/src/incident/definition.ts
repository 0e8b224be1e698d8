import type { LoadRequest } from '../load/load.js';
import type { IncidentSolution } from '../protocol.js';

/** What a lab's `incident.ts` exports. Text between backticks is code. */
export interface IncidentDefinition extends Pick<IncidentSolution, 'cause' | 'firstSeenIn' | 'way'> {
  /** What users say, and no more. It must not repeat the lab's title or symptom. */
  complaint: string;
  /** Settings of the faulty service. */
  env?: Record<string, string>;
  /** Settings of the partners, for trouble that begins outside the shop. A drill would show in the telemetry. */
  partnersEnv?: Record<string, string>;
  /** The most heap that the faulty service may use. A service that ends is started again. */
  heapMb?: number;
  /** Traffic beyond that of every incident. */
  habits?: Habit[];
}

/** Something that users keep doing. A turn is left out while too many earlier ones are unfinished. */
export interface Habit {
  everyMs: number;
  act(visitor: Visitor, turn: number): Promise<unknown>;
}

export interface Visitor {
  /** Calls the gateway. Any status is an answer. */
  call<Body>(request: LoadRequest): Promise<Body>;
  /** Buys as the nth of a few signed-in players. */
  buy(n: number, wish: object): Promise<unknown>;
}
