import { Injectable } from '@nestjs/common';
import { namesVariant, Upstream } from '@spanlab/service';
import { counter, setAttributes } from '@spanlab/telemetry';
import { LRUCache } from 'lru-cache';
import { ordersService } from '../settings.js';

const requests = counter('cache.requests', { description: 'Cache lookups', unit: '{request}' });

@Injectable()
export class ProductsService {
  private readonly cache = new LRUCache<string, object>({ max: 1_000, ttl: 30_000 });

  constructor(private readonly upstream: Upstream) {}

  /** A request that names a variant is being measured, so it passes the cache by. */
  async read<Body extends object>(path: string): Promise<Body> {
    if (namesVariant()) return this.upstream.json(ordersService, { path });
    const cached = this.cache.get(path) as Body | undefined;
    const result = cached ? 'hit' : 'miss';
    requests.add(1, { cache: 'products', result });
    setAttributes({ 'cache.result': result });
    if (cached) return cached;

    const body = await this.upstream.json<Body>(ordersService, { path });
    this.cache.set(path, body);
    return body;
  }
}
