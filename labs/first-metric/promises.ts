import { formatNumber, holds, type PromiseContext, type Verdict } from '@spanlab/labs/kit';
import { sendCheckouts } from '../checkouts.js';
import { countedTotals, histogramsIn, isOwn, seriesIn, totalOf } from './series.js';

const MIX = { paid: 19, sold_out: 2, outage: 7 };
const SENT = 28;
const PAYMENT_MS = 300;
const MILLISECONDS_IN: Record<string, number> = { s: 1000, ms: 1 };
const ID = /[\da-f]{8}-[\da-f]{4}-|Example Street|REDACTED/;

export async function* promises(context: PromiseContext): AsyncIterable<Verdict> {
  const { sent, metricsJson } = await sendCheckouts(context, MIX);
  const own = seriesIn(metricsJson).filter(isOwn);
  const totals = countedTotals(own);

  yield holds(
    'A failure that is no refusal is counted too, apart from the others',
    totals.includes(MIX.outage) && totals.includes(MIX.sold_out),
    `totals of ${MIX.outage} for an outage of the partner, and ${MIX.sold_out} for a product that is sold out`,
    totals.join(', '),
  );
  const unbounded = own.flatMap(({ labels }) => Object.entries(labels)).find(([, value]) => ID.test(value));
  yield holds(
    'No label holds an id or a message',
    !unbounded,
    'values from a short list',
    unbounded?.join('=') ?? '',
  );

  const ofEvery = histogramsIn(own).filter((series) => totalOf(series) === SENT);
  const durations = ofEvery.find(([first]) => MILLISECONDS_IN[first?.unit ?? '']) ?? [];
  const { unit = '', bounds = [] } = durations[0] ?? {};
  const factor = MILLISECONDS_IN[unit];
  const units = ofEvery.map(([first]) => `"${first?.unit}"`).join(', ');
  yield holds(
    'The histogram has a unit of time',
    factor !== undefined,
    '"s" or "ms"',
    units || 'no histogram of every checkout',
  );
  if (!factor) return;

  const sumMs = totalOf(durations, 'sum') * factor;
  const waitedMs = sent.reduce((sum, { tookMs }) => sum + tookMs, 0);
  yield holds(
    'Its values are in that unit',
    sumMs >= 0.9 * MIX.paid * PAYMENT_MS && sumMs <= 1.1 * waitedMs,
    `a mean of up to ${formatNumber(waitedMs / SENT / factor)} ${unit}, which the buyers waited`,
    `${formatNumber(sumMs / SENT / factor)} ${unit}`,
  );
  const hasBound = (fromMs: number, toMs: number): boolean =>
    bounds.some((bound) => bound * factor >= fromMs && bound * factor <= toMs);
  yield holds(
    'Its buckets tell a refusal, a usual payment and a slow one apart',
    hasBound(5, PAYMENT_MS - 1) && hasBound(PAYMENT_MS + 1, 1500),
    `a bound below ${PAYMENT_MS / factor} ${unit}, and one from there to ${1500 / factor} ${unit}`,
    bounds.join(', '),
  );
}
