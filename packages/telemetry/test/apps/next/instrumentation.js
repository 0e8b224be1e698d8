import * as Sentry from '@sentry/nextjs';
import { registerTelemetry } from '@spanlab/telemetry/next';

export function register() {
  // An edge platform runs the edge bundle with no Node side.
  if (process.env.EDGE_ALONE && process.env.NEXT_RUNTIME === 'nodejs') return;
  registerTelemetry({ serviceName: 'shop', sentry: Sentry });
}

export { onRequestError } from '@spanlab/telemetry/next';
