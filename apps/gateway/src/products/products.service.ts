import { Injectable } from '@nestjs/common';
import { Upstream } from '@spanlab/service';
import { counter, setAttributes } from '@spanlab/telemetry';
import { LRUCache } from 'lru-cache';
import { ordersService } from '../settings.js';

const requests = counter('cache.requests', { description: 'Cache lookups', unit: '{request}' });

@Injectable()
export class ProductsService {
  private readonly cache = new LRUCache<string, object>({ max: 1_000, ttl: 30_000 });

  constructor(private readonly upstream: Upstream) {}

  async read<Body extends object>(path: string): Promise<Body> {
    const cached = this.cache.get(path) as Body | undefined;
    const result = cached ? 'hit' : 'miss';
    requests.add(1, { cache: 'products', result });
    setAttributes({ 'cache.result': result });
    if (cached) return cached;

    const body = await this.readFresh<Body>(path);
    this.cache.set(path, body);
    return body;
  }

  readFresh<Body extends object>(path: string): Promise<Body> {
    return this.upstream.json(ordersService, { path });
  }
}
