import type { LogRecord } from '@spanlab/doctor';
import { holds, type PromiseContext, type Verdict } from '@spanlab/labs/kit';
import { type Outcome, sendCheckouts } from '../checkouts.js';
import { ERROR, hasField, linesOf, WARN } from './lines.js';

const MOST_LINES = 5;

export async function* promises(context: PromiseContext): AsyncIterable<Verdict> {
  const checkouts = await sendCheckouts(context, {
    paid: 4,
    sold_out: 2,
    bad_coupon: 2,
    card_declined: 2,
    outage: 2,
  });
  const { sent, evidence } = checkouts;

  /** Holds when the lines of every checkout with one of these outcomes pass. */
  function eachOf(
    says: string,
    outcomes: Outcome[],
    expected: string,
    test: (lines: LogRecord[], totalCents: unknown) => boolean,
  ): Verdict {
    const wrong = sent
      .filter(({ outcome }) => outcomes.includes(outcome))
      .find((one) => !test(linesOf(checkouts, one), one.answer.body.totalCents));
    const lines = wrong
      ? linesOf(checkouts, wrong).map(({ severityText, body }) => `${severityText} ${body}`)
      : [];
    return holds(says, !wrong, expected, lines.slice(0, 8).join('\n') || 'no line');
  }
  const below =
    (level: number) =>
    (lines: LogRecord[]): boolean =>
      lines.every(({ severityNumber }) => severityNumber < level);

  yield eachOf(
    'A paid checkout has a line with its total as a field',
    ['paid'],
    'a field with the total in cents',
    (lines, total) => lines.some((line) => hasField(line, total)),
  );
  yield eachOf('A paid checkout logs no warning', ['paid'], 'info or debug', below(WARN));
  yield eachOf(
    'A refusal is not logged as an error',
    ['sold_out', 'bad_coupon', 'card_declined'],
    'info or warn',
    below(ERROR),
  );
  yield eachOf(
    'An outage is logged as an error once, with its stack',
    ['outage'],
    'one error line, with the error under `err`',
    (lines) => {
      const errors = lines.filter(({ severityNumber }) => severityNumber >= ERROR);
      return errors.length === 1 && /\\n +at /.test(JSON.stringify(errors[0]));
    },
  );
  yield eachOf(
    `A checkout writes ${MOST_LINES} lines at most`,
    ['paid', 'outage'],
    'the others at debug',
    (lines) => lines.length <= MOST_LINES,
  );

  // An error's own message may name the order.
  const changing = evidence.logs.find(
    ({ body, attributes }) =>
      body !== attributes['exception.message'] && /[\da-f]{8}-|\d{3}(?<!503)/.test(body),
  );
  yield holds(
    'A message is the same each time, and the values are in fields',
    !changing,
    'no id or amount in a message',
    changing?.body ?? '',
  );
}
