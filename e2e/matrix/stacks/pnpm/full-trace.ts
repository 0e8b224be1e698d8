import { expect } from 'vitest';
import { outline, type App } from '../../harness/stack.js';

export const TREE = ['GET /items/:id', '  get', '  load', '    SELECT pg_class'];

/** Calls main.js, however it was installed and started, and checks all three signals. Returns its Node version. */
export async function expectFullTrace(app: App): Promise<string> {
  const { traceId, text } = await app.call('/items/7');
  await app.stop();
  expect(app.warnings).toEqual([]);
  expect(outline(app.collector.trace(traceId))).toEqual(TREE);
  expect(app.lines).toMatchObject([{ msg: 'reading item', trace_id: traceId }]);
  expect(app.collector.logs).toMatchObject([{ body: 'reading item', traceId }]);
  expect(app.collector.points('http.server.request.duration', { 'http.route': '/items/:id' })).toHaveLength(
    1,
  );
  return text;
}
