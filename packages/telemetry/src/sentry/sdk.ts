// The app passes its own Sentry package in, so these are the parts that we use, and we import none of it.

export interface SentryScope {
  setSDKProcessingMetadata(data: { normalizedRequest: { method?: string; url?: string } }): unknown;
}

export interface SentryClient {
  on(hook: 'preprocessEvent' | 'beforeSendEvent', listener: (event: object) => void): unknown;
  getTransport(): { send(envelope: never): PromiseLike<unknown> } | undefined;
}

/** Ours, beside the options of `Sentry.init`. */
export interface SentryExtras {
  /** Also sends this package's traces to the DSN's OTLP endpoint, so that Sentry stores them. Default: false. */
  sendTraces?: boolean;
}

/** What `import * as Sentry` gives for `@sentry/node`, `@sentry/nestjs` or `@sentry/nextjs`, version 9, 10 or 11. */
export interface SentrySdk<Options = never> {
  init(options?: Options): unknown;
  getClient(): SentryClient | undefined;
  /** Since 11. Before that, Sentry reads the active span by itself. */
  openTelemetryIntegration?(): { name: string };
  captureException(error: unknown): unknown;
  withIsolationScope<T>(callback: (scope: SentryScope) => T): T;
  flush(timeoutMs?: number): PromiseLike<boolean>;
}
