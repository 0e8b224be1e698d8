import { quoted } from '../wording.js';
import type { Project, SetupFault } from './project.js';
import { intendedName } from './variable-names.js';

const DETECTORS = 'OTEL_NODE_RESOURCE_DETECTORS';

/** Settings that switch tracing off, or lose a part of it, without a word from the SDK. */
export function* tracingOff({ env, places, direct }: Project): Iterable<SetupFault> {
  const setting = (name: string): string => env[name]?.trim().toLowerCase() ?? '';
  const fault = (
    name: string,
    severity: SetupFault['severity'],
    problem: string,
    fix: string,
  ): SetupFault => ({
    rule: 'tracing-off',
    severity,
    key: name,
    location: places.get(name),
    summary: `${name} ${problem}.`,
    fix,
  });
  const remove = 'Remove it wherever you want traces.';

  if (setting('OTEL_SDK_DISABLED') === 'true')
    yield fault('OTEL_SDK_DISABLED', 'error', 'is true, so nothing is recorded', remove);
  if (setting('OTEL_JAVAAGENT_ENABLED') === 'false')
    yield fault('OTEL_JAVAAGENT_ENABLED', 'error', 'is false, so the agent does not start', remove);
  if (setting('OTEL_TRACES_EXPORTER') === 'none')
    yield fault(
      'OTEL_TRACES_EXPORTER',
      'warning',
      'is none, so no span is sent',
      'Set it to otlp, or remove it.',
    );

  const sampler = setting('OTEL_TRACES_SAMPLER');
  const ratio = setting('OTEL_TRACES_SAMPLER_ARG');
  if (sampler.endsWith('always_off')) {
    const problem = `is ${quoted(sampler)}, so this service starts no trace`;
    yield fault(
      'OTEL_TRACES_SAMPLER',
      sampler === 'always_off' ? 'error' : 'warning',
      problem,
      'Use parentbased_always_on, or parentbased_traceidratio with a ratio above 0.',
    );
  } else if (sampler.endsWith('traceidratio') && ratio !== '' && Number(ratio) === 0) {
    yield fault(
      'OTEL_TRACES_SAMPLER_ARG',
      'error',
      'is 0, so this service starts no trace',
      'Give a ratio above 0 and up to 1.',
    );
  }
  if (setting('OTEL_PROPAGATORS') === 'none')
    yield fault(
      'OTEL_PROPAGATORS',
      'warning',
      'is none, so every trace ends at this service',
      'Use tracecontext,baggage, or remove it.',
    );

  const named = ['OTEL_SERVICE_NAME', 'OTEL_RESOURCE_ATTRIBUTES'].find(setting);
  const readsNameItself = direct.some(({ name }) => name === '@spanlab/telemetry');
  const detectors = setting(DETECTORS);
  if (detectors && !/\$|(?:^|,)\s*(?:env|all)\s*(?:,|$)/.test(detectors) && named && !readsNameItself) {
    yield fault(
      DETECTORS,
      'warning',
      `leaves out env, so ${named} is not read, and the service loses its name`,
      'Add env to the list.',
    );
  }

  for (const name of Object.keys(env)) {
    const intended = intendedName(name);
    if (!intended || !setting(name) || setting(intended)) continue;
    yield fault(
      name,
      'warning',
      `is not a variable that an SDK reads. It looks like ${intended}`,
      `Rename it to ${intended}.`,
    );
  }
}
