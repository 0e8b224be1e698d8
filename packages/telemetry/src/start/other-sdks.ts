import { context, diag, DiagConsoleLogger, DiagLogLevel, type DiagLogger } from '@opentelemetry/api';
import { diagLogLevelFromString } from '@opentelemetry/core';
import { warnOnce } from '../notices.js';
import { envChoice } from '../settings/environment.js';
import { live } from '../settings/live.js';
import { apiGlobals } from './older-api.js';

const LOG_LEVELS = ['none', 'error', 'warn', 'info', 'debug', 'verbose', 'all'];

/** Says why this package cannot own tracing in this process, if it cannot. */
export function foreignOwner(): string | undefined {
  if (!('attach' in context)) {
    return 'This package was given an @opentelemetry/api older than 1.10, and stays off. Remove the override that pins it: the app can keep its own older copy.';
  }
  const { trace, version } = apiGlobals() ?? {};
  const sentry =
    '__SENTRY__' in globalThis
      ? ' Sentry is loaded: start it with startSentry, from @spanlab/telemetry/sentry.'
      : '';
  if (version !== undefined && !version.startsWith('1.10.')) {
    return `@opentelemetry/api ${version} registered itself first, and this package needs 1.10, so nothing is traced here. Find the second copy with "npm ls @opentelemetry/api". To keep an SDK of your own, call joinSdk in place of this start.${sentry}`;
  }
  if (!trace) return undefined;
  const owner = (trace.getDelegate?.() ?? trace).constructor.name;
  return `Another SDK already owns tracing (its provider is a ${owner}). Spans made through this package go to it, and nothing else is started. Remove one of the two set-ups, or keep yours: call joinSdk in place of this start, and wrap its exporters in withRedaction.${sentry}`;
}

/** OpenTelemetry reports its troubles, such as a second SDK, to a logger that by default is nobody. */
export function listenToDiagnostics(): void {
  if (apiGlobals()?.diag) return;
  const level = diagLogLevelFromString(envChoice('OTEL_LOG_LEVEL', LOG_LEVELS)) ?? DiagLogLevel.ERROR;
  diag.setLogger(level > DiagLogLevel.ERROR ? new DiagConsoleLogger() : errorsAsWarnings, level);
}

const ignore = (): void => undefined;
const errorsAsWarnings: DiagLogger = {
  error(message) {
    if (/duplicate registration|does not match previously registered/.test(message)) {
      const frames = message.split('\n').slice(1);
      const caller =
        frames.find((frame) => !/@opentelemetry[\\/]api[\\/]/.test(frame))?.trim() ?? 'an unknown place';
      warnOnce(
        'second SDK',
        `A second OpenTelemetry SDK tried to start (${caller}) and was refused. Remove it: its instrumentations can double spans.`,
      );
    } else {
      // Ids vary, and one kind of trouble is one warning.
      warnOnce(
        message.replace(/^.*[\da-f]{32}-[\da-f]{16}/, '').slice(0, 80),
        `OpenTelemetry says: ${live.redactor.text(message)}`,
      );
    }
  },
  warn: ignore,
  info: ignore,
  debug: ignore,
  verbose: ignore,
};
