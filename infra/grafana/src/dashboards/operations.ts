import { dashboard } from '../dashboard.ts';
import { bars, figure, graph } from '../panels.ts';
import { current, perMinute, perSecond, series, share } from '../queries.ts';

const DECISIONS = 'rate_limit_decisions_total';

const live = [
  graph({
    title: 'Open sockets',
    description: 'Live-update WebSockets on each gateway.',
    unit: 'short',
    queries: { '{{instance}}': current('live_connections', 'instance') },
  }),
  graph({
    title: 'Live messages',
    description: 'Sent to sockets, a minute.',
    unit: 'opm',
    queries: { messages: perMinute('live_messages_total', '') },
  }),
];

const limits = [
  graph({
    title: 'Signed-in requests by tier',
    description: 'Anonymous reads and lab runs are not counted.',
    unit: 'reqps',
    queries: { '{{tier}} {{outcome}}': perSecond(DECISIONS, 'tier, outcome') },
  }),
  graph({
    title: 'Rate-limited',
    description:
      "The share of each tier's requests that got a 429. One journey in twenty hurries on purpose.",
    unit: 'percentunit',
    queries: { '{{tier}}': share(DECISIONS, 'tier', 'outcome="limited"') },
  }),
];

const versions = [
  figure({
    title: 'Versions',
    description: 'Processes on each version.',
    unit: 'short',
    queries: { '{{service}} {{version}}': current('app_info', 'service, version') },
  }),
  figure({
    title: 'Uptime',
    description: "Of each service's youngest process.",
    unit: 'dtdurations',
    queries: { '{{service}}': `time() - max by (service) (${series('app_start_time_seconds')})` },
  }),
];

const lifecycle = bars({
  title: 'Starts and stops',
  description:
    'Of the processes seen in the time range. Starts, less stops, less those that run now, are crashes.',
  unit: 'short',
  queries: {
    '{{service}} {{event}}': `sum by (service, event) (max_over_time(${series('app_lifecycle_total')}[$__range]))`,
  },
});

const ONE_COLLECTOR = 'Not filtered: there is one collector.';
const accepted = (signal: string): string =>
  `sum(rate(otelcol_receiver_accepted_${signal}[$__rate_interval]))`;

const flow = [
  graph({
    title: 'Received by the collector',
    description: `A second. ${ONE_COLLECTOR}`,
    unit: 'cps',
    queries: {
      spans: accepted('spans'),
      logs: accepted('log_records'),
      'metric points': accepted('metric_points'),
    },
  }),
  graph({
    title: 'Dropped by the services',
    description: 'Telemetry that never left its process: a queue was full, or an export failed.',
    unit: 'cps',
    queries: { '{{service}} {{signal}}': perSecond('telemetry_dropped_total', 'service, signal') },
  }),
  graph({
    title: 'Lost in the collector',
    description: `Refused at its memory limit, or given up on while sending. ${ONE_COLLECTOR}`,
    unit: 'cps',
    queries: {
      '{{step}} {{exporter}}': 'sum by (step, exporter) (rate(collector_lost_total[$__rate_interval]))',
    },
  }),
];

const backends = [
  graph({
    title: 'Collector queues',
    description: `How full each sending queue is. A full one drops data. ${ONE_COLLECTOR}`,
    unit: 'percentunit',
    queries: {
      '{{exporter}} {{data_type}}': 'otelcol_exporter_queue_size / otelcol_exporter_queue_capacity',
    },
  }),
  graph({
    title: 'Backend memory',
    description: 'Resident memory of the monitoring programs. Not filtered.',
    unit: 'bytes',
    queries: { jaeger: 'otelcol_process_memory_rss', '{{job}}': 'process_resident_memory_bytes' },
  }),
  graph({
    title: 'Series scraped',
    description: 'Steady growth means that a label holds ids. Not filtered.',
    unit: 'short',
    queries: { '{{job}}': 'scrape_samples_scraped{job=~"service-metrics|span-metrics"}' },
  }),
];

export const operations = dashboard({
  uid: 'operations',
  title: 'Operations',
  description: 'Sockets, rate limits, versions, restarts, and the telemetry pipeline itself.',
  sections: {
    'Live updates': [live],
    'Rate limits': [limits],
    Processes: [versions, [lifecycle]],
    'Telemetry pipeline': [flow, backends],
  },
});
