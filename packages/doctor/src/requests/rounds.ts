import { endOf } from '../trace/tree.js';
import type { Call } from './call.js';

/** Calls that overlap in time. The next round starts only when all of them have ended. */
export interface Round {
  calls: Call[];
  startMs: number;
  endMs: number;
}

/** Node's SDK starts each span on a whole millisecond, so calls made in turn can seem to overlap by that much. */
export const CLOCK_STEP_MS = 1;

export function roundsOf(calls: readonly Call[], slackMs = CLOCK_STEP_MS): Round[] {
  const rounds: Round[] = [];
  for (const call of calls) {
    const { span } = call.node;
    const last = rounds.at(-1);
    if (last && span.startMs < last.endMs - slackMs) {
      last.calls.push(call);
      last.endMs = Math.max(last.endMs, endOf(span));
    } else {
      rounds.push({ calls: [call], startMs: span.startMs, endMs: endOf(span) });
    }
  }
  return rounds;
}

/** Whether most of the calls waited for the one before. */
export function inTurn(calls: readonly Call[], slackMs?: number): boolean {
  return roundsOf(calls, slackMs).length > calls.length / 2;
}
