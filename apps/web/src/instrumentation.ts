import * as Sentry from '@sentry/nextjs';
import * as telemetry from '@spanlab/telemetry/next';
import { UNTRACED_PATHS } from '@/telemetry/untraced-paths';
import { type SetUp, withStandIn } from '@/workshop/stand-ins/set-up';

const setUp: SetUp = {
  // OpenTelemetry owns tracing. Sentry gets the errors, each with the ids of the active span.
  register: () => telemetry.registerTelemetry({ sentry: Sentry, http: { ignorePaths: UNTRACED_PATHS } }),
  onRequestError: telemetry.onRequestError,
};

// In an app of your own, export the two functions as they are.
export const { register, onRequestError } = withStandIn(setUp);
