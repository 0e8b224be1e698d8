import * as Sentry from '@sentry/nextjs';
import { registerTelemetry } from '@spanlab/telemetry/next';
import { UNTRACED_PATHS } from '@/telemetry/untraced-paths';

export function register(): void {
  // OpenTelemetry owns tracing. Sentry gets the errors, each with the ids of the active span.
  registerTelemetry({ sentry: Sentry, http: { ignorePaths: UNTRACED_PATHS } });
}

export { onRequestError } from '@spanlab/telemetry/next';
