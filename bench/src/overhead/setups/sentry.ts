import * as Sentry from '@sentry/node';

Sentry.init({ tracesSampleRate: 1 });

export function inSpan<T>(name: string, work: () => T): T {
  return Sentry.startSpan({ name }, work);
}

export function flush(): Promise<unknown> {
  return Sentry.flush(30_000);
}

export { flush as sendSpans };
