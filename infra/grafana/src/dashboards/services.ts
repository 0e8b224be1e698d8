import { dashboard } from '../dashboard.ts';
import {
  EVENT_LOOP_DELAY,
  FAILED,
  MEMORY,
  REQUEST_SECONDS,
  REQUESTS,
  SERVER_SPANS,
  SPAN_MILLISECONDS,
} from '../metrics.ts';
import { figure, graph } from '../panels.ts';
import { current, perSecond, quantile, series, share } from '../queries.ts';

const health = [
  figure({
    title: 'Processes',
    description:
      'Processes that sent metrics in the last 30 seconds. Not filtered, so that a dead service shows.',
    unit: 'short',
    badBelow: 1,
    queries: { '{{service}}': 'service:instances:count' },
  }),
  figure({
    title: 'Ready',
    description: 'Whether every process of a service reached all of its dependencies at the last check.',
    unit: 'bool_yes_no',
    badBelow: 1,
    queries: { '{{service}}': `min by (service) (${series('app_ready')})` },
  }),
];

const requests = [
  graph({
    title: 'Rate',
    description: 'Requests answered.',
    unit: 'reqps',
    queries: { '{{service}}': perSecond(REQUESTS, 'service') },
  }),
  graph({
    title: 'Errors',
    description: 'The share of requests answered with a 5xx.',
    unit: 'percentunit',
    badFrom: 0.05,
    queries: { '{{service}}': share(REQUESTS, 'service', FAILED) },
  }),
  graph({
    title: 'Duration, p95',
    description: 'Measured from spans. Each dot is one request: point at it for a link to its trace.',
    unit: 'ms',
    badFrom: 1000,
    exemplars: true,
    queries: { '{{service}}': quantile(0.95, SPAN_MILLISECONDS, 'service', SERVER_SPANS) },
  }),
];

const routes = [
  graph({
    title: 'In flight',
    description: 'Requests begun and not yet answered, at the moment of each export.',
    unit: 'short',
    queries: { '{{service}}': current('http_server_active_requests', 'service') },
  }),
  graph({
    title: 'Responses by status',
    description: 'Over all chosen services.',
    unit: 'reqps',
    queries: { '{{http_response_status_code}}': perSecond(REQUESTS, 'http_response_status_code') },
  }),
  graph({
    title: 'Slowest routes, p95',
    description: 'The five slowest route templates at each moment.',
    unit: 's',
    queries: {
      '{{service}} {{http_request_method}} {{http_route}}': `topk(5, ${quantile(0.95, REQUEST_SECONDS, 'service, http_request_method, http_route')})`,
    },
  }),
];

const EACH_PROCESS = '{{service}} {{instance}}';

const eventLoop = [
  graph({
    title: 'Event-loop delay, p99',
    description: 'How late timers run. Synchronous work delays every request of the process by this much.',
    unit: 's',
    badFrom: 0.2,
    queries: { [EACH_PROCESS]: series(EVENT_LOOP_DELAY) },
  }),
  graph({
    title: 'Event-loop utilization',
    description: 'The share of time in which the loop was not idle.',
    unit: 'percentunit',
    queries: { [EACH_PROCESS]: series('nodejs_eventloop_utilization_ratio') },
  }),
];

const resources = [
  graph({
    title: 'CPU',
    description: 'User and system time. 100% is one core.',
    unit: 'percentunit',
    queries: { [EACH_PROCESS]: perSecond('process_cpu_time_seconds_total', 'service, instance') },
  }),
  graph({
    title: 'Memory',
    description: 'Resident memory.',
    unit: 'bytes',
    queries: { [EACH_PROCESS]: series(MEMORY) },
  }),
  graph({
    title: 'Heap used',
    description: 'A floor that keeps rising between collections is a leak.',
    unit: 'bytes',
    queries: { [EACH_PROCESS]: current('v8js_memory_heap_used_bytes', 'service, instance') },
  }),
];

export const services = dashboard({
  uid: 'services',
  title: 'Services',
  description: 'Health, rate, errors, duration and runtime of every service.',
  sections: { Health: [health], Requests: [requests, routes], Runtime: [eventLoop, resources] },
});
