import { hash, timingSafeEqual } from 'node:crypto';
import { serving } from '@spanlab/labs/switch';
import { readSettings } from '@spanlab/service';
import { z } from 'zod';
import { namesVariant } from './variant.js';

export interface Providers {
  get<Provider>(type: unknown): Provider;
}

const { LAB_KEY } = readSettings({ LAB_KEY: z.string().min(16).optional() });
const digest = (text: string): Buffer => hash('sha256', text, 'buffer');

/** Keeps the gateway's rate limit and its cache out of the figures of lab runs and benchmarks. */
export async function keepFiguresTrue(app: Providers): Promise<void> {
  const provider = async <Provider>(file: string, name: string): Promise<Provider> =>
    app.get((await import(new URL(`../../../gateway/dist/${file}`, import.meta.url).href))[name]);

  type Spend = (spender: unknown) => Promise<void>;
  const limits = await provider<Record<'spendRequest' | 'spendPasswordTry', Spend>>(
    'limits/rate-limits.js',
    'RateLimits',
  );
  // Password tries too: a run's player is listed like any other, and a stranger could use its tries up.
  for (const method of ['spendRequest', 'spendPasswordTry'] as const) {
    const spend = limits[method].bind(limits);
    limits[method] = async (spender) => (hasLabKey() ? undefined : spend(spender));
  }

  type Read = (path: string) => Promise<object>;
  const products = await provider<{ read: Read; readFresh: Read }>(
    'products/products.service.js',
    'ProductsService',
  );
  const read = products.read.bind(products);
  products.read = (path) => (namesVariant() ? products.readFresh(path) : read(path));
}

function hasLabKey(): boolean {
  const given = serving.getStore()?.request.headers['x-lab-key'];
  return (
    LAB_KEY !== undefined && typeof given === 'string' && timingSafeEqual(digest(given), digest(LAB_KEY))
  );
}
