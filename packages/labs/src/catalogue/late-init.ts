import type { Span } from '@spanlab/doctor';
import type { Lab } from '../lab.js';
import { finalEvidence, PATIENT_EXPORT, serverSpanOf, tracesOf } from './stock-sdk/final-evidence.js';
import { ask } from './stock-sdk/requests.js';

const REQUESTS = 20;
/** The first seeded player, who exists at every data size. */
const PATH = '/players/00000000-0000-4000-8000-000000000001';

const isQuery = ({ attributes }: Span): boolean =>
  'db.system.name' in attributes || 'db.system' in attributes;

type Measure = 'layers' | 'requests' | 'traced' | 'withRoute' | 'withQueries';

const whole: Lab<Measure>['fixed']['expect'] = {
  'Every request has a server span': (m) => m.traced === m.requests,
  'Every server span names its route': (m) => m.withRoute === m.requests,
  'Every trace shows its queries': (m) => m.withQueries === m.requests,
};

export const lab: Lab<Measure> = {
  id: 'late-init',
  position: 7,
  title: 'Every trace is one span called GET',
  kind: 'instrumentation',
  symptom:
    'The leaderboard is set up to trace HTTP, Express and MongoDB, and logs no error. Yet each trace is a ' +
    'single span called GET, with no route and no query.',
  hints: [
    'Compare the two traces. Which libraries made spans on each side?',
    'An instrumentation patches a library at the moment that the library is loaded.',
    'In an ES module, which runs first: a call on line 4, or an import on line 6?',
    'Nest loads Express with import, not require. The SDK sees that only through its loader hook: ' +
      "register('@opentelemetry/instrumentation/hook.mjs', import.meta.url), from node:module.",
  ],
  lesson:
    'The SDK patches only what it sees being loaded, and static imports run before any other line. Register ' +
    'its loader hook, start it, and only then load the app: with node --import, or with await import().',
  pair: {
    app: 'leaderboard',
    broken: 'src/labs/late-init/main.broken.ts',
    fixed: 'src/labs/late-init/main.fixed.ts',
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
      'Requests are traced, so all looks well': (m) => m.traced === m.requests,
      'No trace has a route or a query': (m) => m.withRoute === 0 && m.withQueries === 0,
    },
  },
  fixed: { expect: whole },
  steps: [{ id: 'subscribed', label: '@spanlab/telemetry, started just as late', rules: [], expect: whole }],
  benchmark: {
    method:
      `A second copy of the leaderboard answers ${REQUESTS} requests for one player. The three layers are ` +
      'the HTTP server, the router and the database; one counts when every trace shows it.',
  },

  async observe(context) {
    const inspector = await context.startInspector();
    const entry = `dist/labs/late-init/main.${context.step ?? context.variant}.js`;
    const copy = await context.launch({
      app: 'leaderboard',
      inspector,
      preload: [],
      entry,
      env: PATIENT_EXPORT,
    });

    const answer = [];
    for (let sent = 0; sent < REQUESTS; sent++) {
      const { status, body } = (await ask(context, copy, PATH)).answer;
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
