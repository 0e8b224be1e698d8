import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { closedUrl } from '../../../packages/telemetry/test/support/collector.js';
import { describeTrace, startOutsideWorld } from '../../../packages/telemetry/test/support/outside-world.js';
import { PRELOAD, type Stack } from './stack.js';

const INSPECTOR = join(import.meta.dirname, '../../../apps/inspector/dist/main.js');
const TREE = ['GET /players/:who/:ending (server)', '  work', '    GET (client)', '    GET (client)'];

/** What must hold beside each major version of Sentry. The app is stacks/sentry-11/main.cjs. */
export function sentryContract(title: string, stack: Stack, moreOptions: object[] = []): void {
  async function start(options: object, env: Record<string, string> = {}) {
    const world = await startOutsideWorld();
    const app = await stack.start({
      args: [...PRELOAD, 'main.cjs'],
      env: { ...world.env, SENTRY_OPTIONS: JSON.stringify(options), ...env },
    });
    await app.url();
    return { world, app };
  }

  /** Has requests overlap, one for each ending, and checks their spans and that each report has its own tags. */
  async function visit(options: object, endings: string[]) {
    const { world, app } = await start(options);
    const held = endings.map((ending, n) => app.call(`/players/p${n}/${ending}?call=hold`));
    (await world.holding(endings.length))();
    const visits = [...(await Promise.all(held)), await app.call('/players/nobody/capture')];
    await app.call('/flush');
    await app.stop();

    expect(world.reports).toHaveLength(visits.length);
    const reports = visits.map(({ traceId }, n) => {
      const who = n < endings.length ? `p${n}` : undefined;
      const report = world.reports.find(({ exception }) =>
        exception.values[0].value.endsWith(who ?? 'nobody'),
      );
      expect([report.tags.who, report.tags.inner]).toEqual([
        who,
        (endings[n] ?? 'capture') === 'capture' ? 'yes' : undefined,
      ]);
      expect(describeTrace(app.collector.trace(traceId)).map((line) => line.replace(' failed', ''))).toEqual(
        TREE,
      );
      return { traceId, link: report.contexts.trace };
    });
    expect(app.collector.spans).toHaveLength(visits.length * TREE.length + 1);
    const sent = world.calls.map(({ traceparent }) => traceparent!.join().split('-')[2]);
    expect(sent.toSorted()).toEqual(
      app.collector
        .named('GET')
        .map(({ spanId }) => spanId)
        .toSorted(),
    );
    for (const { traceparent } of world.calls) expect(traceparent!.join()).toHaveLength(55);
    return { app, reports };
  }

  describe(title, () => {
    test('startSentry: one report for each error, linked to its trace, with its own scope, and no span doubled', async () => {
      const { app, reports } = await visit({ tracesSampleRate: 1 }, ['record', 'capture', 'both', 'throw']);
      for (const { traceId, link } of reports) {
        expect(link.trace_id).toBe(traceId);
        expect(app.collector.trace(traceId).map(({ spanId }) => spanId)).toContain(link.span_id);
      }
      expect(app.warnings).toEqual([]);
    });

    test.for([{}, { tracesSampleRate: 1 }, ...moreOptions])(
      'a plain Sentry.init(%j) keeps its reports and scopes, and we our spans',
      async (options) => {
        await visit({ plain: true, ...options }, ['capture', 'capture', 'capture']);
      },
    );

    test('sendTraces: the trace reaches the DSN, beside its report', async () => {
      const url = await closedUrl();
      const inspector = spawn(process.execPath, [INSPECTOR], {
        env: { PORT: new URL(url).port },
        stdio: ['ignore', 'ignore', 'inherit'],
      });
      onTestFinished(() => void inspector.kill());
      await expect
        .poll(() => fetch(`${url}/api/stats`).then(({ ok }) => ok, String), { timeout: 100_000 })
        .toBe(true);

      const { app } = await start(
        { sendTraces: true, dsn: `${url.replace('//', '//key@')}/1` },
        { OTEL_TRACES_EXPORTER: 'none' },
      );
      const { traceId } = await app.call('/players/ada/record');
      await app.stop();
      const { spans, errors } = (await (await fetch(`${url}/api/traces/${traceId}`)).json()) as Record<
        string,
        unknown[]
      >;
      expect([spans?.length, errors?.length, app.collector.spans.length]).toEqual([TREE.length, 1, 0]);
    });
  });
}
