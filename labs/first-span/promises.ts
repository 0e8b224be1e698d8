import { randomUUID } from 'node:crypto';
import type { Span } from '@spanlab/doctor';
import { finalEvidence, holds, type PromiseContext, same, tracesOf, type Verdict } from '@spanlab/labs/kit';
import { openArchive } from './archive.js';
import { type Exported, startCopy } from './copy.js';
import { ownSpans } from './coverage.js';

/** Odd, so that the two players own different numbers. */
const ITEMS = 301;

export async function* promises(context: PromiseContext): AsyncIterable<Verdict> {
  const { copy, inspector, players, exportOf } = await startCopy(context, ITEMS);
  const [first = '', second = ''] = players;
  const [one, other, nobody, badLocale] = await Promise.all([
    exportOf(first),
    exportOf(second, 'de'),
    exportOf(randomUUID()),
    exportOf(first, 'no_such'),
  ]);
  const traces = tracesOf((await finalEvidence(copy, inspector)).spans);
  const spansOf = ({ traceId = '' }: Exported): Span[] => ownSpans(traces.get(traceId) ?? []);
  const namesOf = (reply: Exported): string[] => [...new Set(spansOf(reply).map(({ name }) => name))].sort();

  yield same('Span names are the same for every player', namesOf(one), namesOf(other));

  const rows = openArchive(Buffer.from(one.answer.body.archive ?? '', 'base64'))?.split('\n').length;
  const { traceId = '' } = one;
  const values = (traces.get(traceId) ?? []).flatMap(({ attributes }) =>
    Object.values(attributes).map(String),
  );
  yield holds(
    'An attribute gives the player, or the number of items',
    values.includes(first) || values.includes(String(rows)),
    `an attribute with the value ${first} or ${rows}`,
    'none',
  );

  yield same(
    'A failed step still fails the request',
    [404, 500],
    [nobody.answer.status, badLocale.answer.status],
  );
  for (const [step, reply] of [
    ['rejects', nobody],
    ['throws', badLocale],
  ] as const) {
    const spans = spansOf(reply);
    yield holds(
      `When a step ${step}, its span ends and is marked as failed`,
      spans.some(({ status }) => status === 'error'),
      'a span with the status "error"',
      spans.map(({ name, status }) => `${name}: ${status}`).join(', ') || 'no span arrived',
    );
  }
}
