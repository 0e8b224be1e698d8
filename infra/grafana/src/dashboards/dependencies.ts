import { dashboard } from '../dashboard.ts';
import { QUERIES, QUERY_SECONDS, WAITING_FOR_POOL } from '../metrics.ts';
import { graph } from '../panels.ts';
import { current, perMinute, perSecond, quantile, series, share } from '../queries.ts';

const queries = [
  graph({
    title: 'Queries',
    description: 'Database calls. A rate far above the request rate is the mark of an N+1.',
    unit: 'ops',
    queries: { '{{service}} {{db_system_name}}': perSecond(QUERIES, 'service, db_system_name') },
  }),
  graph({
    title: 'Query duration, p95',
    description: 'As the client sees it.',
    unit: 's',
    queries: {
      '{{db_system_name}} {{db_operation_name}}': quantile(
        0.95,
        QUERY_SECONDS,
        'db_system_name, db_operation_name',
      ),
    },
  }),
];

const pools = [
  graph({
    title: 'Pool connections',
    description: 'PostgreSQL connections by state, against the most that the pools may open.',
    unit: 'short',
    queries: {
      '{{service}} {{db_client_connection_state}}': current(
        'db_client_connection_count',
        'service, db_client_connection_state',
      ),
      '{{service}} limit': current('db_client_connection_max', 'service'),
    },
  }),
  graph({
    title: 'Waiting for a connection',
    description: 'Queries that found every connection in use.',
    unit: 'short',
    queries: { '{{service}}': current(WAITING_FOR_POOL, 'service') },
  }),
  graph({
    title: 'Wait for a connection, p95',
    description: 'Time from asking the pool to getting a connection.',
    unit: 's',
    queries: { '{{service}}': quantile(0.95, 'db_client_connection_wait_time_seconds', 'service') },
  }),
];

const partners = [
  graph({
    title: 'Partner calls',
    description: 'By outcome, after retries. "refused" means that the open breaker made no call.',
    unit: 'ops',
    queries: {
      '{{outcome}}': perSecond('partner_calls_total', 'outcome'),
      retries: perSecond('partner_retries_total', ''),
    },
  }),
  graph({
    title: 'Breaker open',
    description: '1 from the fifth failure in a row until a trial call succeeds.',
    unit: 'short',
    queries: { '{{service}} {{instance}}': series('partner_breaker_open') },
  }),
  graph({
    title: 'Outgoing HTTP, p95',
    description: "By caller and address. The partners' delay is simulated.",
    unit: 's',
    queries: {
      '{{service}} to {{server_address}}:{{server_port}}': quantile(
        0.95,
        'http_client_request_duration_seconds',
        'service, server_address, server_port',
      ),
    },
  }),
];

const gateway = [
  graph({
    title: 'Cache hit ratio',
    description: 'The share of look-ups that each cache answered.',
    unit: 'percentunit',
    queries: { '{{cache}}': share('cache_requests_total', 'cache', 'result="hit"') },
  }),
  graph({
    title: 'Sign-ins',
    description: 'A minute, by outcome. The traffic generator mistypes a password now and then.',
    unit: 'opm',
    queries: { '{{outcome}}': perMinute('auth_sign_ins_total', 'outcome') },
  }),
];

const jobs = [
  graph({
    title: 'Delivery jobs',
    description: 'A minute, by outcome, beside the items that the leaderboard credited.',
    unit: 'opm',
    queries: {
      '{{outcome}}': perMinute('orders_jobs_total', 'outcome'),
      credited: perMinute('leaderboard_credits_total', ''),
    },
  }),
  graph({
    title: 'Backlog',
    description: 'Jobs waiting in each queue. Those in a -dead queue have run out of attempts.',
    unit: 'short',
    badFrom: 50,
    queries: { '{{queue}}': `max by (queue) (${series('orders_jobs_backlog')})` },
  }),
  graph({
    title: 'Time to delivery',
    description: 'From the stored order to the credited item.',
    unit: 's',
    queries: {
      p50: quantile(0.5, 'orders_delivery_delay_seconds', ''),
      p95: quantile(0.95, 'orders_delivery_delay_seconds', ''),
    },
  }),
];

export const dependencies = dashboard({
  uid: 'dependencies',
  title: 'Dependencies',
  description: 'What the services wait for: databases, partners, the cache and the job queue.',
  sections: {
    Databases: [queries, pools],
    Partners: [partners],
    'Cache and sign-ins': [gateway],
    Jobs: [jobs],
  },
});
