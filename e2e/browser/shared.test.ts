import { expect, inject } from 'vitest';
import { startSharedWeb } from '../api/shared-web.ts';
import { linkedTraceId, open, test } from './browser.ts';
import { wholeTrace } from './traces.ts';

test('on a shared stack the browser sends no spans, and a click still links to its trace', async ({
  page,
}) => {
  const stack = inject('stack');
  const requested: string[] = [];
  page.on('request', (request) => requested.push(new URL(request.url()).pathname));
  await open(page, `${await startSharedWeb(stack)}/items/3`);
  await page.getByRole('button', { name: 'Compare prices' }).click();

  const traceId = await linkedTraceId(page.getByRole('link', { name: 'See the trace of these quotes' }));
  await wholeTrace(stack.urls.inspector, traceId, (nodes) =>
    expect(nodes.map(({ span }) => span.name)).toContain('GET /quotes'),
  );
  expect(requested).not.toContain('/api/telemetry');
});
