import { diagnose } from '../diagnose.js';
import { groupBy } from '../group-by.js';
import type { DiagnoseOptions } from '../options.js';
import { formatFindings, tally } from '../report/findings.js';
import { PLAIN } from '../report/layout.js';
import { formatWaterfall } from '../report/waterfall.js';
import { isDataQuery } from '../requests/call.js';
import { assembleTraces } from '../requests/traces.js';
import { counted, printable } from '../wording.js';
import { telemetryOf } from './received.js';
import { describePattern, type Equals, matches, type SpanPattern } from './span-tree.js';

export type { SpanPattern };

/** For the `Matchers` interface of Vitest or Jest. */
export interface DoctorMatchers<R = void> {
  /** Some span, at any depth, matches the pattern. */
  toHaveSpanTree(pattern: SpanPattern): R;
  /** No trace has more database queries than this. BEGIN, COMMIT and an ORM's own spans do not count. */
  toStayWithinQueryBudget(budget: number): R;
  /** The doctor finds nothing. Unlike on the command line, `complete` and `jobs` are on. */
  toHaveNoFindings(options?: DiagnoseOptions): R;
}

interface Verdict {
  pass: boolean;
  message(): string;
}

const SHOWN_TRACES = 5;
const SHOWN_ROWS = 40;

/** @example expect.extend(matchers) */
export const matchers = {
  toHaveSpanTree(this: { equals: Equals }, received: unknown, pattern: SpanPattern): Verdict {
    const traces = assembleTraces(telemetryOf(received).spans);
    const equals: Equals = (actual, expected) => this.equals(actual, expected);
    const pass = traces.some(({ nodes }) => nodes.some((node) => matches(node, pattern, equals)));
    const message = (): string =>
      [
        `Expected ${pass ? 'no' : 'a'} span tree like`,
        ...describePattern(pattern),
        `${counted(traces.length, 'trace')} arrived:`,
        ...traces.slice(0, SHOWN_TRACES).flatMap(({ nodes }) =>
          formatWaterfall(
            nodes.map((node) => node.span),
            [],
            SHOWN_ROWS,
            PLAIN,
          ),
        ),
      ].join('\n');
    return { pass, message };
  },

  toStayWithinQueryBudget(received: unknown, budget: number): Verdict {
    if (!Number.isInteger(budget) || budget < 0)
      throw new TypeError('The query budget should be a whole number.');
    const queries = assembleTraces(telemetryOf(received).spans)
      .map(({ requests }) => requests.flatMap((request) => request.calls.filter(isDataQuery)))
      .reduce((most, calls) => (calls.length > most.length ? calls : most));
    const pass = queries.length <= budget;
    const message = (): string =>
      [
        `Expected ${pass ? 'more than' : 'at most'} ${counted(budget, 'query', 'queries')} in a trace, and the busiest has ${queries.length}:`,
        ...[...groupBy(queries, (query) => query.shape)]
          .sort(([, a], [, b]) => b.length - a.length)
          .slice(0, SHOWN_ROWS)
          .map(([shape, { length }]) => `${String(length).padStart(6)} × ${printable(shape)}`),
      ].join('\n');
    return { pass, message };
  },

  toHaveNoFindings(received: unknown, options: DiagnoseOptions = {}): Verdict {
    const telemetry = telemetryOf(received);
    // The SDK of a test seldom has a service name, and it needs none.
    const rules = { 'unknown-service': false, ...options.rules };
    const findings = diagnose(telemetry, { complete: true, jobs: true, ...options, rules });
    const pass = findings.length === 0;
    const message = (): string =>
      pass
        ? 'Expected findings, and there are none.'
        : `Expected no findings, and got ${tally(findings)}:\n\n${formatFindings(findings, telemetry.spans, PLAIN).trimEnd()}`;
    return { pass, message };
  },
};
