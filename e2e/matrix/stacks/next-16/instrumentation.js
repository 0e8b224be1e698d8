import { onRequestError as record, registerTelemetry } from '@spanlab/telemetry/next';

// One build serves both set-ups. Under the preload, this file does nothing.
export function register() {
  if (process.env.SETUP === 'instrumentation') registerTelemetry();
}

export function onRequestError(error) {
  if (process.env.SETUP === 'instrumentation') record(error);
}
