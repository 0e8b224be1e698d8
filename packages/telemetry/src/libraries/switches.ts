import { envList } from '../settings/environment.js';

/** Follows the two variables of @opentelemetry/auto-instrumentations-node, by short or full name, in any letter case. */
export function isEnabled(instrumentation: string): boolean {
  if (lists('OTEL_NODE_DISABLED_INSTRUMENTATIONS', instrumentation)) return false;
  return lists('OTEL_NODE_ENABLED_INSTRUMENTATIONS', instrumentation) ?? true;
}

function lists(variable: string, instrumentation: string): boolean | undefined {
  return envList(variable)?.some(
    (name) =>
      name.toLowerCase().replace('@opentelemetry/instrumentation-', '') === instrumentation.toLowerCase(),
  );
}
