import { ask, finalEvidence, type LabDefinition, serverSpanOf, tracesOf } from '@spanlab/labs/kit';
import { isQuery, PLAYER, startCopy } from './copy.js';
import { promises } from './promises.js';

const REQUESTS = 20;

type Measure = 'layers' | 'requests' | 'traced' | 'withRoute' | 'withQueries';

const whole: LabDefinition<Measure>['fixed']['expect'] = {
  'Every request has a server span': (m) => m.traced === m.requests,
  'Every server span names its route': (m) => m.withRoute === m.requests,
  'Every trace shows its queries': (m) => m.withQueries === m.requests,
};

export const lab: LabDefinition<Measure> = {
  position: 11,
  kind: 'instrumentation',
  app: 'leaderboard',
  formerImports: {
    './main.fixed.js': 'labs/late-init/fixed.ts',
    './main.subscribed.js': 'labs/late-init/steps/subscribed.ts',
  },
  switches: 'process',
  needs: ['leaderboard'],
  measures: {
    layers: { label: 'Layers in the trace, of 3', better: 'higher' },
    requests: { label: 'Requests' },
    traced: { label: 'With a server span', better: 'higher' },
    withRoute: { label: 'With their route', better: 'higher' },
    withQueries: { label: 'With their queries', better: 'higher' },
  },
  broken: {
    rules: ['missing-route'],
    expect: {
      'Requests are traced, so tracing seems to work': (m) => m.traced === m.requests,
      'No trace has a route or a query': (m) => m.withRoute === 0 && m.withQueries === 0,
    },
  },
  fixed: { expect: whole },
  steps: [{ id: 'subscribed', label: '@spanlab/telemetry, started just as late', rules: [], expect: whole }],
  benchmark: {
    method:
      `A temporary instance of the leaderboard answers ${REQUESTS} requests for one player. The three layers are ` +
      'the HTTP server, the router and the database; one counts when every trace shows it.',
  },
  promises,

  async observe(context) {
    const { copy, inspector } = await startCopy(context);

    const answer = [];
    for (let sent = 0; sent < REQUESTS; sent++) {
      const { status, body } = (await ask(context, copy, PLAYER)).answer;
      // The player's wealth and rank move whenever somebody shops.
      answer.push({ status, id: body.id, fields: Object.keys(body) });
    }

    const evidence = await finalEvidence(copy, inspector);
    const traces = [...tracesOf(evidence.spans).values()].filter(serverSpanOf);
    const seen = {
      traced: traces.length,
      withRoute: traces.filter((trace) => serverSpanOf(trace)?.attributes['http.route'] === '/players/:id')
        .length,
      withQueries: traces.filter((trace) => trace.some(isQuery)).length,
    };
    const layers = Object.values(seen).filter((count) => count === REQUESTS).length;
    return { measures: { layers, requests: REQUESTS, ...seen }, evidence, answer, sample: traces.at(-1) };
  },
};
