import type { Span } from '@spanlab/doctor';
import { expect, inject } from 'vitest';
import { open, test } from './browser.js';
import { wholeTrace } from './traces.js';

test('the page load and its Web Vitals join the trace of the proxy and the render', async ({ page }) => {
  await open(page, '/items/1');
  const traceparent = await page.locator('meta[name="traceparent"]').getAttribute('content');
  const spansOnceThereAre = async (...names: string[]): Promise<Span[]> => {
    const nodes = await wholeTrace(inject('stack').urls.inspector, traceparent!.split('-')[1]!, (nodes) =>
      expect(nodes.map(({ span }) => span.name)).toEqual(expect.arrayContaining(names)),
    );
    return nodes.map(({ span }) => span);
  };

  await spansOnceThereAre('middleware GET', 'render route (app) /items/[id]', 'page load', 'web vital FCP');
  // These two are final only when the visitor leaves.
  await page.goto('/labs');
  const spans = await spansOnceThereAre('web vital LCP', 'web vital CLS');

  const firstByte = spans.find(({ name }) => name === 'web vital TTFB')!;
  expect(firstByte.service).toBe('web-browser');
  expect(firstByte.attributes['browser.web_vital.value']).toBeCloseTo(firstByte.durationMs, 0);
});
