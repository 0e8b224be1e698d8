export const SETUPS = {
  none: { label: 'No telemetry', flags: [] },
  ours: { label: '@spanlab/telemetry', flags: [] },
  watching: { label: '@spanlab/telemetry, watching for stalls', flags: [] },
  baseline: { label: '@spanlab/telemetry of the baseline checkout', flags: [] },
  tuned: { label: 'Upstream http + express, tuned', flags: [] },
  stock: {
    label: 'Stock auto-instrumentations',
    flags: [`--experimental-loader=${import.meta.resolve('@opentelemetry/instrumentation/hook.mjs')}`],
  },
  sentry: { label: '@sentry/node', flags: [] },
} satisfies Record<string, { label: string; flags: string[] }>;

export type SetupId = keyof typeof SETUPS;
