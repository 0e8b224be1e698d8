import { expect, test } from 'vitest';
import { outline, type Stack } from '../../harness/stack.js';

/** An app that starts its own SDK, and takes the decorators, the logger and redaction from this package. */
export function adoptionContract(stack: Stack, env: Record<string, string> = {}) {
  async function order(more = {}) {
    const app = await stack.start({
      args: ['--import', './tracing.js', 'main.cjs'],
      env: { ...env, ...more },
    });
    const { traceId } = await app.call('/orders?access_token=canary-url');
    expect(await app.stop()).toBe(0);
    return { app, traceId, leaks: [...new Set(app.collector.bytes.match(/canary[-@]\w+/g))].sort() };
  }

  test("our spans, metrics and log lines leave through the app's SDK, redacted", async () => {
    const { app, traceId, leaks } = await order();
    const { collector } = app;
    expect(app.stderr).toBe('');
    expect(outline(collector.trace(traceId))).toEqual(['GET', '  Orders.place']);
    const { spanId, failed } = collector.span('Orders.place');
    expect(failed).toBe(true);
    expect(collector.logs).toMatchObject([{ body: 'placed', traceId, spanId }]);
    expect(app.lines).toMatchObject([{ msg: 'placed', trace_id: traceId, password: '[REDACTED]' }]);
    expect(collector.points('app.method.calls')).toMatchObject([{ value: 1 }]);
    expect(collector.points('sales')).toMatchObject([{ value: 1 }]);
    expect(leaks).toEqual([]);
  });

  test('without withRedaction, the same secrets do leave', async () => {
    const { leaks } = await order({ UNREDACTED: '1' });
    expect(leaks).toEqual(expect.arrayContaining(['canary-metric', 'canary-span', 'canary-url']));
  });
}
