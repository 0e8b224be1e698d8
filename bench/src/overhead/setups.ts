import { PEERS } from './peers.js';

export interface Setup {
  label: string;
  /** What it is, for the report. */
  description: string;
  /** The URL of a `SetupModule`. */
  preload: string;
  /** Node's flags, which come before the preload. */
  flags?: string[];
  env?: NodeJS.ProcessEnv;
  /** It keeps only some traces, on purpose. */
  samples?: true;
  /** It is installed in `bench/peers`. */
  isOnDemand?: true;
}

const preload = (name: string): string => new URL(`./setups/${name}.js`, import.meta.url).href;
const importPeer = (file: string): string[] => ['--import', new URL(`node_modules/${file}`, PEERS).href];

const TABLE = {
  none: { label: 'No telemetry', description: 'The app alone.', preload: preload('none') },
  ours: {
    label: '@spanlab/telemetry',
    description: '`/register` with its defaults: every request sampled, metrics and redaction on.',
    preload: preload('ours'),
  },
  sampled: {
    label: '@spanlab/telemetry, 10% sampled',
    description: 'The same, keeping one trace in ten. Metrics still count every request.',
    preload: preload('ours'),
    env: { OTEL_TRACES_SAMPLER: 'parentbased_traceidratio', OTEL_TRACES_SAMPLER_ARG: '0.1' },
    samples: true,
  },
  watching: {
    label: '@spanlab/telemetry, stall detection on',
    description: 'The defaults, and `stallThresholdMs: 100`.',
    preload: preload('watching'),
  },
  baseline: {
    label: '@spanlab/telemetry, baseline checkout',
    description: 'The package as built in `OVERHEAD_BASELINE`.',
    preload: preload('baseline'),
  },
  tuned: {
    label: 'Tuned OpenTelemetry',
    description:
      'The upstream SDK with only the http, express and pg instrumentations, no middleware spans and no ESM hook.',
    preload: preload('tuned'),
  },
  stock: {
    label: 'Stock OpenTelemetry',
    description: '`auto-instrumentations-node/register` with the ESM hook. Cloud detectors are off.',
    preload: preload('stock'),
    flags: [`--experimental-loader=${import.meta.resolve('@opentelemetry/instrumentation/hook.mjs')}`],
  },
  // Its central configuration stays off unless ELASTIC_OTEL_OPAMP_ENDPOINT is set, and it has no usage reports.
  elastic: {
    label: 'Elastic distribution',
    description: '`--import @elastic/opentelemetry-node`. Cloud detectors and central configuration are off.',
    preload: preload('elastic'),
    flags: importPeer('@elastic/opentelemetry-node/import.mjs'),
    isOnDemand: true,
  },
  datadog: {
    label: 'dd-trace',
    description:
      'Its defaults, and no ESM hook, which would slow its start. Usage reports, remote configuration, feature flags and crash tracking are off. It leaves request metrics to the Datadog Agent, whose cost is not counted.',
    preload: preload('datadog'),
    env: {
      DD_INSTRUMENTATION_TELEMETRY_ENABLED: 'false',
      DD_REMOTE_CONFIGURATION_ENABLED: 'false',
      DD_CRASHTRACKING_ENABLED: 'false',
      // Their default source is Datadog's own servers, not the agent.
      DD_FEATURE_FLAGS_ENABLED: 'false',
    },
    isOnDemand: true,
  },
  sentry: {
    label: '@sentry/node',
    description: '`tracesSampleRate: 1`, sending its own envelopes.',
    preload: preload('sentry'),
  },
} satisfies Record<string, Setup>;

export type SetupId = keyof typeof TABLE;

export const SETUPS: Record<SetupId, Setup> = TABLE;
