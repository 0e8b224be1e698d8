import type { LogRecord } from '@spanlab/doctor';
import type { TableExhibit } from '@spanlab/labs/kit';
import type { Checkouts, SentCheckout } from '../checkouts.js';

/** On OpenTelemetry's scale. */
export const [WARN, ERROR] = [13, 17];
const MOST_ROWS = 8;

const WHY = {
  paid: /./,
  sold_out: /sold.out/i,
  bad_coupon: /coupon/i,
  card_declined: /declined/i,
  outage: /503/,
};

/** The exported lines that a search for the checkout's trace id finds. */
export function linesOf({ evidence }: Checkouts, { traceId }: SentCheckout): LogRecord[] {
  return evidence.logs.filter((line) => traceId && line.traceId === traceId);
}

export function hasField({ attributes }: LogRecord, value: unknown): boolean {
  return Object.values(attributes).some((given) => String(given) === String(value));
}

export function saysWhy({ body, attributes }: LogRecord, { outcome }: SentCheckout): boolean {
  const values = Object.values(attributes).filter((value) => value !== 'WELCOME');
  return WHY[outcome].test(JSON.stringify([body, values]).replace(/[\da-f-]{32,36}/g, ''));
}

/** The buyers whose email, address or card is in anything that the process printed or exported. */
export function exposedIn({ sent, printed, evidence }: Checkouts): number {
  const said = printed.join('\n') + JSON.stringify([evidence.logs, evidence.spans]);
  return sent.filter(({ cart: { buyer } }) =>
    [buyer.email, buyer.address, buyer.card].some((value) => said.includes(value)),
  ).length;
}

/** Lines from the middle of the run, where checkouts overlap, as someone reading the output meets them. */
export function excerptOf({ printed, evidence }: Checkouts): TableExhibit {
  const middle = <Line>(lines: Line[]): Line[] =>
    lines.slice(Math.max(0, Math.floor(lines.length / 2) - MOST_ROWS / 2)).slice(0, MOST_ROWS);
  if (evidence.logs.length === 0) {
    const rows = middle(printed).map((line) => [line.slice(0, 200)]);
    return { kind: 'table', title: 'Part of the output. No line was exported', columns: ['Line'], rows };
  }
  const fieldsOf = ({ attributes }: LogRecord): string =>
    Object.entries(attributes)
      .filter(([key]) => key !== 'exception.stacktrace')
      .slice(0, 6)
      .map(
        ([key, value]) =>
          `${key}=${String(value)
            .replace(/(?<=^[\da-f]{8})-.*|\n.*/s, '…')
            .slice(0, 60)}`,
      )
      .join(' ');
  const rows = middle(evidence.logs.toSorted((a, b) => a.timeMs - b.timeMs)).map((line) => [
    `${line.severityText} ${line.body.slice(0, 120)}`,
    `trace=${line.traceId?.slice(0, 8) ?? 'none'}… ${fieldsOf(line)}`,
  ]);
  return { kind: 'table', title: 'Some of the exported lines', columns: ['Line', 'Fields'], rows };
}
