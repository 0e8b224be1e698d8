import { resourceAttributesEnvDetector } from '@opentelemetry/resources';
import { warnOnce } from '../notices.js';
import { envChoice, envList, envText } from './environment.js';

/** Names the standard variables that are set and have no effect, which the SDK passes over in silence. */
export function warnOfUnusedVariables(): void {
  const unused = (name: string, reason: string): void => warnOnce(name, `${name} is ignored: ${reason}.`);

  for (const name of ['OTEL_CONFIG_FILE', 'OTEL_EXPERIMENTAL_CONFIG_FILE']) {
    if (envText(name)) unused(name, 'settings come from the other OTEL_* variables and from startTelemetry');
  }
  const exemplars = envChoice('OTEL_METRICS_EXEMPLAR_FILTER', ['always_on', 'always_off', 'trace_based']);
  if (exemplars && exemplars !== 'always_off') {
    unused('OTEL_METRICS_EXEMPLAR_FILTER', 'the JavaScript SDK records no exemplars');
  }
  if (
    envList('OTEL_RESOURCE_ATTRIBUTES') &&
    Object.keys(resourceAttributesEnvDetector.detect().attributes ?? {}).length === 0
  ) {
    unused(
      'OTEL_RESOURCE_ATTRIBUTES',
      'give key=value,key=value, with at most 255 characters in each part, and percent-encode any , = or % inside one',
    );
  }
}
