import { beforeAll, expect, test } from 'vitest';
import { outline, type App, type Span, type Stack, type StartOptions } from '../../harness/stack.js';

export interface Expected {
  /** The names of a request's database spans, sorted. */
  spans: string[];
  /** `db.response.status_code`, or true for a failure that the server did not send. */
  fails?: string | true;
  /** The query's text does not show the request's mark. */
  unmarked?: boolean;
}

const MARKS = ['mark0', 'mark1', 'mark2', 'mark3', 'mark4', 'mark5'];
/** Whether a request waits for a connection depends on timing. */
const WAITS = ['pg.connect', 'pg-pool.connect', 'generic-pool.acquire', 'redis-connect'];

/** Sends six requests at once to each case of an app whose pools hold two connections. */
export function crowd(stack: Stack, options: StartOptions, cases: Record<string, Expected>): () => App {
  const traces = new Map<string, string[]>();
  let app: App;

  beforeAll(async () => {
    app = await stack.start(options);
    for (const name of Object.keys(cases)) {
      const replies = await Promise.all(
        MARKS.map((mark) => app.call(`/${encodeURIComponent(name)}/${mark}`)),
      );
      traces.set(
        name,
        replies.map(({ traceId }) => traceId),
      );
    }
    await app.stop();
  });

  test.each(Object.entries(cases))(
    '%s: each request keeps its own queries and callback',
    (name, expected) => {
      for (const [index, traceId] of traces.get(name)!.entries()) {
        const spans = app.collector.trace(traceId).filter((span) => !WAITS.includes(span.name));
        const [root, ...children] = outline(spans);
        expect([root, ...children.toSorted()]).toEqual([
          'GET',
          ...['after', ...expected.spans].map((child) => `  ${child}`).sort(),
        ]);

        const calls = spans.filter((span) => span.kind === 'client');
        const marks = new Set(JSON.stringify(calls.map(textOf)).match(/mark\d/g));
        expect([...marks]).toEqual(expected.unmarked ? [] : [MARKS[index]]);
        const failures = calls
          .filter((span) => span.failed)
          .map((span) => span.attributes['db.response.status_code'] ?? true);
        expect(failures).toEqual(expected.fails ? [expected.fails] : []);
      }
    },
  );

  test('no value is exported, and nothing is warned of', () => {
    expect(app.collector.bytes).not.toContain('hush');
    expect(app.warnings).toEqual([]);
  });

  return () => app;
}

function textOf({ attributes }: Span): unknown {
  return attributes['db.query.text'];
}
