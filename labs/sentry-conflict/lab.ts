import { checkSetup } from '@spanlab/doctor';
import { type LabContext, type LabDefinition, type Observation, PATIENT_EXPORT } from '@spanlab/labs/kit';
import { collectArrivals } from './arrivals.js';
import { startFlakyLink } from './flaky-link.js';
import { installOldAgent } from './old-agent.js';
import { planSignUps, sendSignUps } from './sign-ups.js';
import { exhibitOf, tally, type Tally } from './tally.js';
import { promises } from './promises.js';

type Measure = keyof Tally | 'wrongResponses' | 'requests';

const MOST_REQUESTS = 15_000;

const healthy: LabDefinition<Measure>['fixed']['expect'] = {
  'Every sign-up gets the right response': (m) => m.wrongResponses === 0,
  'No span is lost': (m) => m.spansLost === 0,
  'No span is doubled': (m) => m.spansDoubled === 0,
  "Sentry's own calls are not traced": (m) => m.sentryCallsTraced === 0,
  'Every error is linked to its trace': (m) => m.errorsLinked === 100,
  "Every error carries its own request's tag": (m) => m.tagsRight === 100,
  'Every call carries exactly one traceparent, of its own trace': (m) => m.callsContinued === 100,
};

export const lab: LabDefinition<Measure> = {
  position: 16,
  kind: 'instrumentation',
  app: 'web',
  standsFor: 'apps/web/src/instrumentation.ts',
  formerImports: { './setup.fixed': 'labs/sentry-conflict/fixed.ts' },
  switches: 'process',
  needs: ['gateway', 'orders', 'leaderboard'],
  measures: {
    spansLost: { label: 'Spans lost', unit: '%', better: 'lower' },
    errorsReported: { label: 'Errors reported', unit: '%', better: 'higher' },
    errorsLinked: { label: 'Errors linked to their trace', unit: '%', better: 'higher' },
    tagsRight: { label: 'Errors with their own tag', unit: '%', better: 'higher' },
    spansDoubled: { label: 'Spans doubled', better: 'lower' },
    callsContinued: { label: 'Calls with one right traceparent', unit: '%', better: 'higher' },
    sentryCallsTraced: { label: "Spans of Sentry's own calls", better: 'lower' },
    wrongResponses: { label: 'Wrong responses', better: 'lower' },
    requests: { label: 'Sign-ups' },
  },
  broken: {
    rules: ['unlinked-error'],
    expect: {
      'No span arrives': (m) => m.spansLost === 100,
      'Errors are reported, and none is linked': (m) => m.errorsReported > 0 && m.errorsLinked === 0,
    },
  },
  steps: [
    {
      id: 'swapped',
      label: 'OpenTelemetry first',
      rules: ['unlinked-error'],
      expect: {
        'Spans arrive': (m) => m.spansLost < 100,
        'No error is linked': (m) => m.errorsLinked === 0,
        "Errors carry another request's tag": (m) => m.tagsRight < m.errorsReported,
      },
    },
    {
      id: 'linked',
      label: 'With the linking integration',
      rules: [],
      expect: {
        'Errors are linked': (m) => m.errorsLinked > 0,
        "Errors still carry another request's tag": (m) => m.tagsRight < m.errorsReported,
      },
    },
    {
      id: 'two-apis',
      label: 'Two API versions',
      rules: ['api-version-mismatch'],
      expect: { 'Spans are lost': (m) => m.spansLost > 0 },
    },
    {
      id: 'preloaded',
      label: 'Auto-instrumentations preloaded',
      rules: ['duplicate-span'],
      expect: { 'Spans are doubled': (m) => m.spansDoubled > 0 },
    },
    { id: 'shop', label: "The shop's own set-up, with @spanlab/telemetry", rules: [], expect: healthy },
  ],
  fixed: { expect: healthy },
  benchmark: {
    steps: [],
    method:
      'Sign-ups go to `POST /api/users`, in turn on Node and on edge, and on through the gateway to PostgreSQL. ' +
      'A relay cuts the connection to the gateway for one in five, in both versions; the 503 that those get counts ' +
      'as the right answer. Each sign-up should leave a server span, a `sign up` span and a client span.',
  },
  observe,
  promises,
};

async function observe(context: LabContext): Promise<Observation<Measure>> {
  const { requests, connections } = context.size({
    lab: { requests: 100, connections: 20 },
    bench: { requests: 10_000, connections: 100 },
  });
  if (requests > MOST_REQUESTS) {
    throw new RangeError(`sentry-conflict takes at most ${MOST_REQUESTS} requests, not ${requests}.`);
  }
  const setup = context.step ?? context.variant;
  const signUps = planSignUps(requests, context);
  const failing = new Set(signUps.filter(({ fails }) => fails).map(({ username }) => username));
  const link = await startFlakyLink(context, (username) => failing.has(username));
  const agent = setup === 'two-apis' ? await installOldAgent(context) : undefined;
  const preload =
    setup === 'preloaded' ? '@opentelemetry/auto-instrumentations-node/register' : agent?.preload;

  // It hands back at most half of its buffer, and a sign-up leaves up to 10 KB.
  const inspector = await context.startInspector({ INSPECTOR_MAX_MB: String(64 + Math.ceil(requests / 50)) });
  const web = await context.launch({
    app: 'web',
    inspector,
    preload: preload ? [preload] : [],
    standIn: setup === 'shop' ? undefined : context.sideFile,
    env: { ...PATIENT_EXPORT, GATEWAY_URL: link.url },
  });
  const load = await sendSignUps(signUps, { url: web.url, connections }, context);
  const evidence = await collectArrivals(web, inspector, context.signal);
  // A stock set-up also traces the probes that waited for it to start.
  const traceIds = new Set(signUps.map(({ traceId }) => traceId));

  const counted = tally(signUps, evidence, link);

  return {
    measures: { ...counted, wrongResponses: load.errors, requests },
    exhibit: exhibitOf(counted, signUps),
    evidence: { ...evidence, spans: evidence.spans.filter(({ traceId }) => traceIds.has(traceId)) },
    findings: agent && (await checkSetup(agent.project, {})),
    answer: { wrongResponses: load.errors },
    sample: evidence.spans.filter(({ traceId }) => traceId === signUps[0]?.traceId),
    load,
  };
}
