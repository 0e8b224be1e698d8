import { dashboard } from '../dashboard.ts';
import { bars, figure, graph } from '../panels.ts';
import { perMinute, quantile, total } from '../queries.ts';

const ORDERS = 'orders_placed_total';
const REVENUE_CENTS = 'orders_revenue_total';
const SIGN_UPS = 'users_sign_ups_total';
const CREATED = 'outcome="created"';
const ESTIMATE = 'Prometheus estimates it from samples; the database has the exact figure.';

const totals = [
  figure({
    title: 'Sign-ups',
    description: `In the time range. ${ESTIMATE}`,
    unit: 'short',
    queries: { players: total(SIGN_UPS, '') },
  }),
  figure({
    title: 'Orders',
    description: `In the time range, without replays. ${ESTIMATE}`,
    unit: 'short',
    queries: { orders: total(ORDERS, '', CREATED) },
  }),
  figure({
    title: 'Revenue',
    description: `In the time range, tax included. ${ESTIMATE}`,
    unit: 'currencyUSD',
    decimals: 2,
    queries: { revenue: `${total(REVENUE_CENTS, '')} / 100` },
  }),
  figure({
    title: 'Mean order value',
    description: 'In the time range, tax included.',
    unit: 'currencyUSD',
    decimals: 2,
    queries: { mean: `${total('orders_value_sum', '')} / ${total('orders_value_count', '')} / 100` },
  }),
];

const sales = [
  graph({
    title: 'Orders a minute',
    description: '"replayed" is a repeat of an idempotency key, which stores nothing.',
    unit: 'opm',
    queries: { '{{outcome}}': perMinute(ORDERS, 'outcome') },
  }),
  graph({
    title: 'Revenue a minute',
    description: 'Tax included.',
    unit: 'currencyUSD',
    queries: { revenue: `${perMinute(REVENUE_CENTS, '')} / 100` },
  }),
  graph({
    title: 'Order value',
    description: 'Estimated from histogram buckets.',
    unit: 'currencyUSD',
    queries: {
      p50: `${quantile(0.5, 'orders_value', '')} / 100`,
      p95: `${quantile(0.95, 'orders_value', '')} / 100`,
    },
  }),
];

const STEPS = ['browse', 'view', 'checkout', 'purchase'];

const players = [
  bars({
    title: 'Funnel',
    description: 'Requests at each step in the time range, not distinct players.',
    unit: 'short',
    queries: Object.fromEntries(
      STEPS.map((step) => [step, total('shop_funnel_total', '', `step="${step}"`)]),
    ),
  }),
  graph({
    title: 'Sign-ups a minute',
    description: 'By tier.',
    unit: 'opm',
    queries: { '{{tier}}': perMinute(SIGN_UPS, 'tier') },
  }),
];

const over30Days = (what: string): string =>
  `sum(sum_over_time(service:${what}:rate1m{service="gateway"}[30d]))`;
const FAILED_SHARE = `${over30Days('errors')} / ${over30Days('requests')}`;
const SCOPE = "Not filtered: it is about the whole gateway, without the labs' broken versions.";

const objective = [
  figure({
    title: 'Availability, 30 days',
    description: `The share of requests answered without a 5xx. ${SCOPE}`,
    unit: 'percentunit',
    decimals: 2,
    queries: { measured: `1 - ${FAILED_SHARE}`, objective: '1 - slo:error_budget:ratio' },
  }),
  figure({
    title: 'Error budget left',
    description: `Of the failures that the objective allows for the requests so far. ${SCOPE}`,
    unit: 'percentunit',
    badBelow: 0,
    queries: { left: `1 - ${FAILED_SHARE} / scalar(slo:error_budget:ratio)` },
  }),
];

const burn = graph({
  title: 'Burn rate',
  description: `At 1 the budget lasts exactly 30 days. Above the line, over 5m and 1h, it pages. ${SCOPE}`,
  unit: 'suffix:×',
  badFrom: 14.4,
  queries: Object.fromEntries(['5m', '30m', '1h', '6h'].map((window) => [window, `slo:burn_rate:${window}`])),
});

export const business = dashboard({
  uid: 'business',
  title: 'Business',
  description: 'Sign-ups, orders and revenue, and the service level objective.',
  sections: { Sales: [totals, sales], Players: [players], Objective: [objective, [burn]] },
});
