import type { Instrumentation } from 'next';
import { standIns } from './stand-ins';

/** What an `instrumentation.ts` exports. */
export interface SetUp {
  register(): unknown;
  onRequestError?: Instrumentation.onRequestError;
}

/** The shop's set-up, unless this process is a lab's second copy that was given another. */
export function withStandIn(own: SetUp): SetUp {
  const standIn = standIns().find(({ standsFor }) => standsFor.endsWith('/instrumentation.ts'));
  if (!standIn) return own;
  const load = async (): Promise<SetUp> =>
    standIn.load<SetUp>({
      '@sentry/nextjs': await import('@sentry/nextjs'),
      '@spanlab/telemetry': await import('@spanlab/telemetry'),
      '@spanlab/telemetry/next': await import('@spanlab/telemetry/next'),
    });
  return {
    register: async () => (await load()).register(),
    onRequestError: async (...args) => (await load()).onRequestError?.(...args),
  };
}
