import type { ErrorReport, Span } from '@spanlab/doctor';
import type { TallyExhibit } from '@spanlab/labs/kit';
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

export function exhibitOf(counted: Tally, signUps: SignUp[]): TallyExhibit {
  const failures = signUps.filter(({ fails }) => fails).length;
  const rows: [label: string, total: number, percent: number][] = [
    ['Spans in the collector', signUps.length * EXPECTED.length, 100 - counted.spansLost],
    ['Calls that carry their trace', signUps.length, counted.callsContinued],
    ['Errors in Sentry', failures, counted.errorsReported],
    ['Errors whose trace can be opened', failures, counted.errorsLinked],
    ["Errors with their own request's tag", failures, counted.tagsRight],
  ];
  return {
    kind: 'tally',
    title: 'What the sign-ups left behind',
    words: ['found', 'missing'],
    rows: rows.map(([label, total, share]) => ({ label, total, found: Math.round((total * share) / 100) })),
  };
}

function percent<T>(items: T[], test: (item: T) => boolean): number {
  return (100 * items.filter(test).length) / items.length;
}
