import semver from 'semver';
import { fields, text } from '../read/fields.js';
import { quoted } from '../wording.js';
import type { Installed } from './installed.js';
import type { Project, SetupFault } from './project.js';
import { sourcesOf } from './sources.js';

const OWN_SDK =
  /^(?:@opentelemetry\/(?:sdk-node|sdk-trace(?:-node)?|auto-instrumentations-node)|@vercel\/otel|@spanlab\/telemetry)$/;
const AGENT = /^(?:dd-trace|newrelic|elastic-apm-node|@instana\/collector)$/;
const SERVER_SENTRY =
  /^@sentry\/(?:node|nextjs|nestjs|sveltekit|nuxt|remix|astro|react-router|solidstart|aws-serverless|google-cloud-serverless)$/;
const PRELOAD = /@opentelemetry\/auto-instrumentations-node\/register/;
const STARTS_SDK =
  /\bnew (?:\w+\.)?(?:NodeSDK|NodeTracerProvider)\(|\b(?:startNodeSdk|registerOTel|startTelemetry)\(/i;

export function* rivalOwners({ dir, direct, manifest, env }: Project): Iterable<SetupFault> {
  const sdk = direct.find(({ name }) => OWN_SDK.test(name));
  if (!sdk) return;
  const sourceHas = (pattern: RegExp): boolean => {
    for (const source of sourcesOf(dir)) if (pattern.test(source)) return true;
    return false;
  };
  const fault = { rule: 'two-tracing-owners', lab: 'sentry-conflict' } as const;

  const sentry = direct.find(({ name }) => SERVER_SENTRY.test(name));
  const remedy = sentry && sentryRemedy(sentry, sourceHas);
  if (sentry && remedy) {
    yield {
      ...fault,
      severity: 'error',
      key: 'sentry',
      summary: `${quoted(`${sentry.name} ${sentry.version}`)} registers a tracer provider, and so does ${quoted(sdk.name)}. The one that starts second gets no spans.`,
      fix: `Pass ${remedy} to Sentry.init and link its errors to the active span, or remove your own SDK.`,
    };
  }
  for (const agent of direct.filter(({ name }) => AGENT.test(name))) {
    yield {
      ...fault,
      severity: 'warning',
      key: agent.name,
      summary: `${quoted(agent.name)} and ${quoted(sdk.name)} both patch the same libraries. If both start, spans are doubled or traces split.`,
      fix: 'Start only one of them. Most vendors accept OTLP, so the OpenTelemetry SDK alone can serve both.',
    };
  }
  const commands = [env.NODE_OPTIONS, ...Object.values(fields(manifest.scripts))].map(text);
  if (commands.some((command) => PRELOAD.test(command)) && sourceHas(STARTS_SDK)) {
    yield {
      ...fault,
      severity: 'warning',
      key: 'preload',
      summary:
        'auto-instrumentations-node/register is preloaded and starts an SDK, and the source starts another.',
      fix: 'Keep either the preload or the start-up code. With both, the second one is ignored or doubles the spans.',
    };
  }
}

/** The option that would stop this Sentry from taking over tracing; nothing if it does not. */
function sentryRemedy(
  { name, version }: Installed,
  sourceHas: (pattern: RegExp) => boolean,
): string | undefined {
  const major = semver.coerce(version)?.major ?? 0;
  if (major < 8) return undefined;
  // Given the app's span processors, Sentry's provider is the only one, unless the app starts another.
  if (major < 11 && sourceHas(/\bopenTelemetrySpanProcessors\b/) && !sourceHas(STARTS_SDK)) return undefined;
  if (major < 11)
    return sourceHas(/skipOpenTelemetrySetup\b(?!: *false)/) ? undefined : '`skipOpenTelemetrySetup: true`';
  const takesOver = /nextjs|sveltekit/.test(name)
    ? !sourceHas(/enableOpenTelemetrySetup\b(?!: *true)|\bstartSentry\(/)
    : sourceHas(/enableOpenTelemetrySetup: *true/);
  return takesOver ? '`enableOpenTelemetrySetup: false`' : undefined;
}
