import { ask, finalEvidence, type LabDefinition, PATIENT_LOAD } from '@spanlab/labs/kit';
import { METRIC, startCopy } from './copy.js';
import { earlyGrowth } from './growth.js';
import { promises } from './promises.js';

const OTHER_ROUTE_REQUESTS = 7;

export const lab: LabDefinition<
  'series' | 'scrapeBytes' | 'requests' | 'counted' | 'overflow' | 'routesRight'
> = {
  position: 13,
  kind: 'instrumentation',
  app: 'partners',
  formerImports: { './metrics.fixed.js': 'labs/cardinality/fixed.ts' },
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
      'A temporary instance of partners is asked for the tags of 5,000 products, and a few times for a price. The ' +
      'scrape is the uncompressed answer of the stock Prometheus exporter, with all metrics of the process.',
  },
  promises,

  async observe(context) {
    const ids = { requests: 5000, connections: 250 };
    const size = context.size({ lab: ids, bench: ids, check: { requests: 1000, connections: 250 } });
    const { copy, inspector } = await startCopy(context);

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
    const growth = await earlyGrowth(context, size.requests);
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
      exhibit: {
        kind: 'series',
        metric: METRIC,
        growth: [...growth, { requests: size.requests + OTHER_ROUTE_REQUESTS, series: series.length }],
        examples: series
          .map(({ attributes, count = 0 }) => ({ labels: JSON.stringify(attributes), count }))
          .sort((a, b) => b.count - a.count)
          .slice(0, 8),
      },
      answer: { prices: prices.map(({ answer }) => answer), tags, errors },
    };
  },
};
