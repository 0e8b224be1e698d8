import { envList } from '../settings/environment.js';

/** Follows the two variables of @opentelemetry/auto-instrumentations-node, with its short names. */
export function isEnabled(instrumentation: string): boolean {
  if (envList('OTEL_NODE_DISABLED_INSTRUMENTATIONS')?.includes(instrumentation)) return false;
  return envList('OTEL_NODE_ENABLED_INSTRUMENTATIONS')?.includes(instrumentation) ?? true;
}
