import type { WebStandIn } from '@spanlab/labs/protocol';
import type { Outcome } from '@/problems/problem';
import type { Selection } from '../variants/selection';

/** The labs' files, which the workshop's preload puts here. The build knows none, and without it there are none. */
export function standIns(): WebStandIn[] {
  return (globalThis as { spanlabStandIns?: WebStandIn[] }).spanlabStandIns ?? [];
}

/** Refuses a request for the broken side of a lab whose file does not compile. */
export function checkSelection(selection: Selection): Outcome<Selection> {
  const detail = standIns().find(({ lab }) => lab === selection.lab)?.fault;
  if (selection.variant !== 'broken' || !detail) return { ok: true, value: selection };
  return { ok: false, problem: { status: 503, title: 'This lab cannot run', detail } };
}
