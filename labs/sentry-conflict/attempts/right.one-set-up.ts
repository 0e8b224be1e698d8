import * as Sentry from '@sentry/nextjs';
import { registerTelemetry } from '@spanlab/telemetry/next';

// One set-up starts both, so neither can get in the other's way.
export async function register(): Promise<void> {
  await registerTelemetry({ sentry: Sentry });
}

export { onRequestError } from '@spanlab/telemetry/next';
