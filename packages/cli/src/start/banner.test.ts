import type { Stack } from '@spanlab/stack';
import { expect, it } from 'vitest';
import { banner } from './banner.js';

const urls = { web: 'http://127.0.0.1:3000', gateway: 'http://127.0.0.1:3001' };
const stack = { urls, backendUrls: {}, dir: '/data', labKey: 'the-secret' } as Stack;

it('tells a presenter who shares where the lab key is, and never shows the key', () => {
  expect(banner(stack, true, 1)).toMatch(/Lab key +\/data\/lab\.key\n.*an incident needs the lab key/s);
  expect(banner(stack, true, 1)).not.toContain(stack.labKey);
  expect(banner(stack, false, 1)).not.toMatch(/lab.key/i);
});
