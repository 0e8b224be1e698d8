// The app passes its own Sentry package in, so these are the parts that we use, and we import none of it.

export interface SentryScope {
  setSDKProcessingMetadata(data: { normalizedRequest: { method?: string; url?: string } }): unknown;
}

export interface SentryClient {
  on(hook: 'preprocessEvent' | 'beforeSendEvent', listener: (event: object) => void): unknown;
  getTransport(): { send(envelope: never): PromiseLike<unknown> } | undefined;
}

/** What `import * as Sentry` gives for `@sentry/node`, `@sentry/nestjs` or `@sentry/nextjs`, version 11. */
export interface SentrySdk<Options = never> {
  init(options?: Options): unknown;
  getClient(): SentryClient | undefined;
  openTelemetryIntegration(): { name: string };
  captureException(error: unknown): unknown;
  withIsolationScope<T>(callback: (scope: SentryScope) => T): T;
  flush(timeoutMs?: number): PromiseLike<boolean>;
}
