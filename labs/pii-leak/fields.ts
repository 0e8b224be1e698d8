import type { Attributes, Telemetry } from '@spanlab/doctor';
import type { FieldsExhibit } from '@spanlab/labs/kit';
import type { Customer } from './customers.js';

/** These are shown on a side where they leak nothing too, so that the two can be compared. */
const ALWAYS = /url\.query|handler\.arguments|status|exception\.message|Log line/;
const MOST_FIELDS = 12;
const LONGEST = 300;

/** What one payment's spans and log lines say, with its customer's data marked. */
export function exportedFields(
  { spans, logs }: Required<Telemetry>,
  traceId: string | undefined,
  customers: Customer[],
): FieldsExhibit {
  const values = customers.flatMap((one) => Object.values(one) as string[]);
  const forms = values.flatMap((value) => [value, encodeURIComponent(value), value.replace(/@.*/, '')]);
  const planted = new RegExp(`(${forms.map((form) => form.replaceAll('.', '\\.')).join('|')})`);
  const named = (prefix: string, attributes: Attributes): [string, unknown][] =>
    Object.entries(attributes).map(([key, value]) => [`${prefix} ${key}`, value]);

  const all = [
    ...spans
      .filter((span) => span.traceId === traceId)
      .flatMap(({ attributes, statusMessage, events }): [string, unknown][] => [
        ...named('Span attribute', attributes),
        ['Span status', statusMessage],
        ...events.flatMap((event) => named('Event attribute', event.attributes)),
      ]),
    ...logs
      .filter((log) => log.traceId === traceId)
      .flatMap(({ body, attributes }): [string, unknown][] => [
        ['Log line', body],
        ...named('Log attribute', attributes),
      ]),
  ];
  const fields = all
    .flatMap(([where, value]) =>
      typeof value === 'string' && value ? { where, parts: value.split(planted) } : [],
    )
    .filter(({ where, parts }) => parts.length > 1 || ALWAYS.test(where))
    .map(({ where, parts }) => ({ where, parts: parts.slice(0, 11).map(shortened) }));
  const different = [...new Map(fields.map((field) => [JSON.stringify(field), field])).values()];
  return {
    kind: 'fields',
    title: 'What one failed payment exported',
    fields: different.slice(0, MOST_FIELDS),
  };
}

/** Of a stack, only the first line. */
function shortened(part: string): string {
  const kept = part.replace(/\n +at .*/s, '').slice(0, LONGEST);
  return kept === part ? part : `${kept} …`;
}
