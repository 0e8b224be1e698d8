import type { Lab } from '../lab.js';
import { finalEvidence, PATIENT_EXPORT } from './stock-sdk/final-evidence.js';
import { ask, PATIENT_LOAD } from './stock-sdk/requests.js';

const METRIC = 'partners.handler.duration';
const OTHER_ROUTE_REQUESTS = 7;

export const lab: Lab<'series' | 'scrapeBytes' | 'requests' | 'counted' | 'overflow' | 'routesRight'> = {
  id: 'cardinality',
  position: 9,
  title: 'One histogram swamps the metrics store',
  kind: 'instrumentation',
  symptom:
    'Since a latency histogram was added, each scrape has grown to megabytes. The panel of latency by route ' +
    'has thousands of lines, and most requests are on one that has no route at all.',
  hints: [
    'Count the series of partners.handler.duration. What tells one from the next?',
    'Every new combination of attribute values is a new series, kept for as long as the process lives.',
    'Express knows which template the URL matched: request.route.path.',
  ],
  lesson:
    'Label a metric only with values from a small, closed set: the route template, not the URL. Ids belong ' +
    'on spans.',
  pair: {
    app: 'partners',
    broken: 'src/labs/cardinality/metrics.broken.ts',
    fixed: 'src/labs/cardinality/metrics.fixed.ts',
  },
  switches: 'process',
  needs: [],
  measures: {
    series: { label: 'Series', better: 'lower' },
    scrapeBytes: { label: 'One scrape', unit: 'bytes', better: 'lower' },
    requests: { label: 'Requests' },
    counted: { label: 'Requests in the histogram' },
    overflow: { label: "Of those, past the SDK's cap on series", better: 'lower' },
    routesRight: { label: 'Routes with the right count, of 2', better: 'higher' },
  },
  broken: {
    rules: ['high-cardinality'],
    expect: {
      "Each id makes a series, up to the SDK's cap": (m) => m.series >= Math.min(m.requests / 2, 2000),
    },
  },
  fixed: {
    expect: {
      'There are 10 series at most': (m) => m.series <= 10,
      'The histogram counts every request': (m) => m.counted >= m.requests,
      'It still tells the two routes apart': (m) => m.routesRight === 2,
    },
  },
  benchmark: {
    method:
      'A second copy of partners is asked for the tags of 5,000 products, and a few times for a price. The ' +
      'scrape is the uncompressed answer of the stock Prometheus exporter, with all metrics of the process.',
  },

  async observe(context) {
    const ids = { requests: 5000, connections: 250 };
    const size = context.size({ lab: ids, bench: ids });
    const inspector = await context.startInspector();
    const copy = await context.launch({
      app: 'partners',
      inspector,
      preload: ['./dist/labs/cardinality/sdk.js'],
      entry: 'dist/labs/cardinality/main.js',
      env: {
        ...PATIENT_EXPORT,
        LAB_VARIANT: context.variant,
        // A few traces are enough to draw. Metrics see every request, sampled or not.
        OTEL_TRACES_SAMPLER: 'traceidratio',
        OTEL_TRACES_SAMPLER_ARG: '0.01',
      },
    });

    const prices = await Promise.all(
      Array.from({ length: OTHER_ROUTE_REQUESTS }, (_, n) =>
        ask(context, copy, `/prices/acme?productId=${n + 1}`),
      ),
    );
    const tags: string[] = [];
    const { errors } = await context.load({
      url: copy.url,
      ...size,
      ...PATIENT_LOAD,
      request: (index) => ({ path: `/tags/${index + 1}` }),
      accept(status, body, index) {
        tags[index] = body;
        return status === 200;
      },
    });
    const scrape = await (await fetch(`${copy.url}/metrics`, { signal: context.signal })).arrayBuffer();

    const evidence = await finalEvidence(copy, inspector);
    const series = evidence.metrics.filter(({ name }) => name === METRIC);
    const countWhere = (test: (attributes: string) => boolean): number =>
      series.reduce(
        (sum, { attributes, count = 0 }) => sum + (test(JSON.stringify(attributes)) ? count : 0),
        0,
      );
    // By count, not by name: an edit may call a route by its template, its handler or anything else.
    const routes = [size.requests, OTHER_ROUTE_REQUESTS].filter((sent) =>
      series.some(({ count }) => count === sent),
    );
    return {
      measures: {
        series: series.length,
        scrapeBytes: scrape.byteLength,
        requests: size.requests + OTHER_ROUTE_REQUESTS,
        // The lab's own readiness probes pass through the interceptor too.
        counted: countWhere((labels) => !/health|ready/i.test(labels)),
        overflow: countWhere((labels) => labels.includes('otel.metric.overflow')),
        routesRight: routes.length,
      },
      evidence,
      answer: { prices: prices.map(({ answer }) => answer), tags, errors },
    };
  },
};
