import { beforeAll, expect, test } from 'vitest';
import { outline, type Stack } from '../../harness/stack.js';

const STATEMENTS = ['BEGIN', 'COMMIT', 'INSERT Order', 'SELECT Order'];
/** Generating needs neither engine. Given a path for each, the CLI downloads nothing. */
const NO_ENGINES = [
  'PRISMA_SCHEMA_ENGINE_BINARY=/usr/bin/false',
  'PRISMA_QUERY_ENGINE_LIBRARY=/usr/bin/false',
];

export function prismaContract(stack: Stack): void {
  beforeAll(() => stack.run('env', ...NO_ENGINES, 'prisma', 'generate', '--no-hints').then(() => {}));

  async function run(env: Record<string, string>) {
    const app = await stack.start({ env });
    expect(await app.ended, app.stderr).toBe(0);
    expect(app.warnings).toEqual([]);
    const { collector } = app;
    const spans = collector.trace(collector.span('checkout').traceId);
    const queries = spans.filter((span) => span.attributes['db.query.text']);
    expect(queries.map((span) => span.name).sort()).toEqual(STATEMENTS);
    return { collector, spans, names: spans.map((span) => span.name) };
  }

  test('an app that has @prisma/instrumentation gets its spans, and one span for each query', async () => {
    const { collector, names } = await run({});
    expect(names.filter((name) => name === 'prisma:client:operation')).toHaveLength(2);
    expect(names).toContain('prisma:client:serialize');
    expect(collector.spans.filter((span) => !span.parentSpanId).map((span) => span.name)).toEqual([
      'checkout',
      'again',
    ]);
    const failed = collector.trace(collector.span('again').traceId).filter((span) => span.failed);
    expect(outline(failed)).toEqual(['prisma:client:operation', '  INSERT Order']);
  });

  test('an app that registers it keeps its own options, and one span for each query', async () => {
    const { names } = await run({ REGISTER: 'true' });
    expect(names.filter((name) => name === 'prisma:client:operation')).toHaveLength(2);
    expect(names).not.toContain('prisma:client:serialize');
  });

  test('the compact setting leaves one span for each call', async () => {
    const { spans } = await run({ TELEMETRY_PRISMA_SPANS: 'compact' });
    expect(outline(spans)).toEqual([
      ...['checkout', '  prisma Order.findMany', '    SELECT Order', '  prisma transaction'],
      ...['    BEGIN', '    COMMIT', '    prisma Order.create', '      INSERT Order'],
    ]);
  });
}
