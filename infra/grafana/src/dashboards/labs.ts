import { dashboard } from '../dashboard.ts';
import {
  EVENT_LOOP_DELAY,
  MEMORY,
  QUERIES,
  REQUEST_SECONDS,
  REQUESTS,
  SERVER_SPANS,
  SPAN_MILLISECONDS,
  WAITING_FOR_POOL,
} from '../metrics.ts';
import { graph, type Panel } from '../panels.ts';
import { current, perSecond, quantile, series } from '../queries.ts';

/** Where requests enter. Every later hop carries the variant too, and would be counted again. */
const AT_THE_EDGE = 'service=~"web|gateway"';
const BY = 'service, spanlab_lab';
const LEGEND = '{{spanlab_lab}} at {{service}}';

function side(variant: 'broken' | 'fixed'): Panel[] {
  const chosen = [AT_THE_EDGE, `spanlab_variant="${variant}"`];
  return [
    graph({
      title: `Median, ${variant}`,
      description: `Requests sent with ?variant=${variant}. The partners' share of the time is simulated.`,
      unit: 's',
      queries: { [LEGEND]: quantile(0.5, REQUEST_SECONDS, BY, ...chosen) },
    }),
    graph({
      title: `p95, ${variant}`,
      description: 'Each dot is one request: point at it for a link to its trace.',
      unit: 'ms',
      exemplars: true,
      queries: { [LEGEND]: quantile(0.95, SPAN_MILLISECONDS, BY, SERVER_SPANS, ...chosen) },
    }),
    graph({
      title: `Throughput, ${variant}`,
      description: 'Requests answered.',
      unit: 'reqps',
      queries: { [LEGEND]: perSecond(REQUESTS, BY, ...chosen) },
    }),
  ];
}

const mean = (variant: string): string => {
  const grown = (part: string): string =>
    `sum by (${BY}) (increase(${series(`${REQUEST_SECONDS}_${part}`, AT_THE_EDGE, `spanlab_variant="${variant}"`)}[5m]))`;
  return `(${grown('sum')} / ${grown('count')})`;
};

const gain = graph({
  title: 'Broken ÷ fixed',
  description:
    'Mean duration of the broken version over that of the fixed version, in the last five minutes.',
  unit: 'suffix:×',
  queries: { [LEGEND]: `${mean('broken')} / ${mean('fixed')}` },
});

const causes = [
  graph({
    title: 'Database queries',
    description: 'The broken version of n-plus-one makes two for each player.',
    unit: 'ops',
    queries: { '{{db_system_name}}': perSecond(QUERIES, 'db_system_name') },
  }),
  graph({
    title: 'Waiting',
    description: 'For a connection in pool-exhaustion, and for a turn in the broken version of n-plus-one.',
    unit: 'short',
    queries: {
      '{{service}} pool': current(WAITING_FOR_POOL, 'service'),
      'broken leaderboard': current('leaderboard_broken_waiting', ''),
    },
  }),
  graph({
    title: 'Event-loop delay, p99',
    description: 'What a broken version costs the other requests of its process.',
    unit: 's',
    queries: { '{{service}}': `max by (service) (${series(EVENT_LOOP_DELAY)})` },
  }),
  graph({
    title: 'Memory',
    description: 'Resident. The broken version of n-plus-one loads every item.',
    unit: 'bytes',
    queries: { '{{service}}': current(MEMORY, 'service') },
  }),
];

export const labs = dashboard({
  uid: 'labs',
  title: 'Labs',
  description: 'Broken against fixed, for the labs that switch for each request.',
  sections: { 'Broken against fixed': [[gain], side('broken'), side('fixed')], Causes: [causes] },
});
