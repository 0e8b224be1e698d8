import {
  finalEvidence,
  holds,
  type PromiseContext,
  same,
  send,
  startDrill,
  type Verdict,
} from '@spanlab/labs/kit';
import { METRIC, startCopy } from './copy.js';

const word = (n: number): string =>
  [...n.toString(26)].map((digit) => String.fromCharCode(97 + parseInt(digit, 26))).join('');

/** Each gets its own number of requests, by which its series is known, whatever an edit calls it. */
const ROUTES = {
  '/prices/:vendor': { requests: 23, path: (n: number) => `/prices/shop${word(n)}?region=${word(n)}` },
  '/fees/:kind': { requests: 29, path: (n: number) => `/fees/${word(n)}` },
  '/locales/:code': { requests: 31, path: (n: number) => `/locales/${word(26 + n)}` },
  '/images/:id': { requests: 37, path: (n: number) => `/images/${n + 1}?campaign=${word(n)}` },
};
const FAILURES = 17;
const DRILL = { GET: 11, DELETE: 13 };
const MOST_SERIES = 20;
const IMAGE_DELAY_MS = 300;

export async function* promises(context: PromiseContext): AsyncIterable<Verdict> {
  const { copy, inspector } = await startCopy(context);
  const sendAll = (length: number, path: (n: number) => string): Promise<unknown> =>
    Promise.all(
      Array.from({ length }, (_, n) =>
        send(context, copy.url, { path: path(n), headers: { 'user-agent': `browser/${n}` } }),
      ),
    );
  await Promise.all(Object.values(ROUTES).map(({ requests, path }) => sendAll(requests, path)));
  for (const [method, length] of Object.entries(DRILL) as [keyof typeof DRILL, number][]) {
    await Promise.all(Array.from({ length }, () => send(context, copy.url, { method, path: '/drill' })));
  }
  await startDrill(context, copy, { mode: 'fail' });
  await sendAll(FAILURES, (n) => `/market?from=${word(n)}`);

  const series = (await finalEvidence(copy, inspector)).metrics.filter(({ name }) => name === METRIC);
  const withCount = (requests: number): (typeof series)[number] | undefined =>
    series.find(({ count }) => count === requests);

  yield holds(
    'Names in the path, query strings and headers make no new series',
    series.length <= MOST_SERIES,
    `${MOST_SERIES} series at most`,
    series.length,
  );
  const apart = Object.entries(ROUTES).flatMap(([route, { requests }]) => (withCount(requests) ? route : []));
  yield same('Every other route has a series of its own', Object.keys(ROUTES), apart);
  const methods = Object.entries(DRILL).flatMap(([method, requests]) => (withCount(requests) ? method : []));
  yield same('Two methods on one route stay apart', Object.keys(DRILL), methods);
  yield holds(
    'Failed requests are counted too',
    withCount(FAILURES) !== undefined,
    `a series that counts ${FAILURES}`,
    'none',
  );

  const images = withCount(ROUTES['/images/:id'].requests);
  if (!images?.count) return;
  const meanMs = (images.value / images.count) * (images.unit === 's' ? 1000 : 1);
  const isTrue = meanMs > 0.9 * IMAGE_DELAY_MS && meanMs < 100 * IMAGE_DELAY_MS;
  yield holds(
    'It still records how long a request took',
    isTrue,
    `${IMAGE_DELAY_MS} ms or a little more for an image`,
    `${Math.round(meanMs)} ms`,
  );
}
