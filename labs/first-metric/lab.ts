import { formatNumber, type LabDefinition, type TableExhibit } from '@spanlab/labs/kit';
import { answersOf, sendCheckouts } from '../checkouts.js';
import { promises } from './promises.js';
import { countedTotals, histogramsIn, isOwn, type Series, seriesIn, totalOf } from './series.js';

/** No number is another's, or the sum of two, so each total can be told by its number. */
const REFUSED = { sold_out: 17, bad_coupon: 11, card_declined: 5 };
const PAID = 37;
const SENT = PAID + 33;
const MOST_SERIES = 24;
const MOST_ROWS = 12;

export const lab: LabDefinition<'reasons' | 'counted' | 'timed' | 'series' | 'sent'> = {
  position: 2,
  kind: 'writing',
  app: 'orders',
  switches: 'process',
  needs: ['partners'],
  measures: {
    reasons: { label: 'Reasons for failure with the right count, of 3', better: 'higher' },
    counted: { label: 'Checkouts counted by a counter', better: 'higher' },
    timed: { label: 'Checkouts in a histogram', better: 'higher' },
    series: { label: 'Series of your own' },
    sent: { label: 'Checkouts sent' },
  },
  broken: { rules: [], expect: { 'No metric says why checkouts fail': ({ reasons }) => reasons === 0 } },
  fixed: {
    expect: {
      'A counter gives the failures for each reason': ({ reasons }) => reasons === 3,
      'The checkouts that succeed are counted too': ({ counted, sent }) => counted === sent,
      'A histogram records every checkout, failed or not': ({ timed, sent }) => timed === sent,
      [`There are ${MOST_SERIES} series at most`]: ({ series }) => series <= MOST_SERIES,
    },
  },
  promises,

  async observe(context) {
    const checkouts = await sendCheckouts(context, { paid: PAID, ...REFUSED });
    const all = seriesIn(checkouts.metricsJson);
    const own = all.filter(isOwn);
    const totals = countedTotals(own);
    const reasons = Object.values(REFUSED).filter((count) => totals.includes(count));
    const accounted = [...reasons, totals.includes(PAID) ? PAID : 0].reduce((sum, count) => sum + count);
    const timed = histogramsIn(own).map((series) => totalOf(series));
    const { evidence, sent } = checkouts;
    return {
      measures: {
        reasons: reasons.length,
        counted: totals.includes(SENT) ? SENT : accounted,
        timed: timed.includes(SENT) ? SENT : Math.max(0, ...timed),
        series: own.length,
        sent: sent.length,
      },
      evidence,
      exhibit: tableOf(
        own.length > 0 ? own : all.filter(({ name }) => name === 'http.server.request.duration'),
      ),
      sample: evidence.spans.filter(({ traceId }) => traceId === sent[0]?.traceId),
      answer: answersOf(checkouts),
    };
  },
};

function tableOf(series: Series[]): TableExhibit {
  const rows = series.map(({ name, labels, count }) => {
    const telling = Object.entries(labels).filter(
      ([key]) => key !== 'url.scheme' && key !== 'http.request.method',
    );
    return [name, telling.map((label) => label.join('=').slice(0, 80)).join('\n'), formatNumber(count)];
  });
  const more = rows.length > MOST_ROWS ? ` (${MOST_ROWS} of ${rows.length} series)` : '';
  return {
    kind: 'table',
    title: `What the metrics show for ${SENT} checkouts${more}`,
    columns: ['Metric', 'Labels', 'Count'],
    rows: rows.sort().slice(0, MOST_ROWS),
  };
}
