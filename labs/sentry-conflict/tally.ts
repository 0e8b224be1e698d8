import type { ErrorReport, Span } from '@spanlab/doctor';
import type { FlakyLink } from './flaky-link.js';
import type { SignUp } from './sign-ups.js';

export interface Tally {
  spansLost: number;
  spansDoubled: number;
  errorsReported: number;
  errorsLinked: number;
  tagsRight: number;
  callsContinued: number;
  sentryCallsTraced: number;
}

/** What any right set-up records of a sign-up, once each: the request, the app's span and the call. */
const EXPECTED: ((span: Span) => boolean)[] = [
  (span) => span.kind === 'server',
  (span) => span.name === 'sign up',
  (span) => span.kind === 'client',
];

export function tally(
  signUps: SignUp[],
  { spans, errors }: { spans: Span[]; errors: ErrorReport[] },
  link: FlakyLink,
): Tally {
  const traces = Map.groupBy(spans, (span) => span.traceId);
  const reports = Map.groupBy(errors, (report) => /sign up (\S+):/.exec(report.message)?.[1]);
  const spansOf = ({ traceId }: SignUp): Span[] => traces.get(traceId) ?? [];
  const counts = signUps.flatMap((signUp) =>
    EXPECTED.map((matches) => spansOf(signUp).filter(matches).length),
  );

  const ofFailures = (test: (report: ErrorReport, signUp: SignUp) => boolean): number =>
    percent(
      signUps.filter(({ fails }) => fails),
      (signUp) => reports.get(signUp.username)?.some((report) => test(report, signUp)) ?? false,
    );

  return {
    spansLost: percent(counts, (count) => count === 0),
    spansDoubled: counts.filter((count) => count > 1).length,
    errorsReported: ofFailures(() => true),
    errorsLinked: ofFailures(
      (report, signUp) =>
        report.traceId === signUp.traceId && spansOf(signUp).some(({ spanId }) => spanId === report.spanId),
    ),
    tagsRight: ofFailures((report, { username }) => report.tags?.username === username),
    sentryCallsTraced: spans.filter(({ attributes }) =>
      String(attributes['url.full'] ?? attributes['http.url']).includes('/envelope/'),
    ).length,
    callsContinued: percent(signUps, ({ username, traceId }) =>
      new RegExp(`^00-${traceId}-[0-9a-f]{16}-01$`).test(link.traceparents.get(username) ?? ''),
    ),
  };
}

function percent<T>(items: T[], test: (item: T) => boolean): number {
  return (100 * items.filter(test).length) / items.length;
}
