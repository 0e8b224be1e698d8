import type { Instrumentation } from 'next';

/** What an `instrumentation.ts` exports. In an app of your own, `setup.fixed.ts` is that file. */
interface Setup {
  register(): void | Promise<void>;
  onRequestError: Instrumentation.onRequestError;
}

const SETUPS = new Map<string, () => Promise<Setup>>([
  ['fixed', () => import('@/labs/sentry-conflict/setup.fixed')],
  ['broken', () => import('@/labs/sentry-conflict/setup.broken')],
  ['swapped', () => import('@/labs/sentry-conflict/steps/swapped')],
  ['linked', () => import('@/labs/sentry-conflict/steps/linked')],
  ['two-apis', () => import('@/labs/sentry-conflict/steps/two-apis')],
  ['preloaded', () => import('@/labs/sentry-conflict/steps/preloaded')],
]);

/** A set-up holds for a whole process, so the sentry-conflict lab starts a copy of this app for each. */
export function loadSetup(): Promise<Setup> {
  const name = process.env.TELEMETRY_SETUP || 'fixed';
  const load = SETUPS.get(name);
  if (!load) throw new Error(`TELEMETRY_SETUP is "${name}". It takes ${[...SETUPS.keys()].join(', ')}.`);
  return load();
}
