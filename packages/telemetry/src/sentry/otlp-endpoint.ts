import { warnOnce } from '../notices.js';

interface SentryTraces {
  signal: 'traces';
  kind: 'http/protobuf';
  url: string;
  headers: Record<string, string>;
}

/**
 * Where a DSN's project takes OTLP traces: what Sentry 11's `getOtlpTracesEndpoint` gives, for versions and
 * processes that lack it. None of the collector's settings apply, so its API key never goes to Sentry.
 */
export function sentryTraces(dsn: string | undefined): SentryTraces[] {
  const url = dsn && URL.canParse(dsn) ? new URL(dsn) : undefined;
  const [, prefix, project] = /^(.*)\/(\d+)\/?$/.exec(url?.pathname ?? '') ?? [];
  if (!url?.username || !project || !/^https?:$/.test(url.protocol)) {
    warnOnce(
      'sentry dsn',
      'No traces go to Sentry: give it a DSN like https://KEY@HOST/PROJECT, as SENTRY_DSN.',
    );
    return [];
  }
  return [
    {
      signal: 'traces',
      kind: 'http/protobuf',
      url: `${url.origin}${prefix}/api/${project}/integration/otlp/v1/traces/`,
      headers: { 'x-sentry-auth': `Sentry sentry_version=7, sentry_key=${url.username}` },
    },
  ];
}
