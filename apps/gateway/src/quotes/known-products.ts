import { Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import { Problem, Upstream, type ProductList } from '@spanlab/service';
import { untraced } from '@spanlab/telemetry';
import { ordersService } from '../settings.js';

const PATIENCE_AT_START_MS = 2_000;

/** The ids of the shop's products. None is ever removed, so a quote for a known one needs no call to orders. */
@Injectable()
export class KnownProducts implements OnApplicationBootstrap {
  private ids = new Set<number>();

  constructor(private readonly upstream: Upstream) {}

  async onApplicationBootstrap(): Promise<void> {
    // If orders is not up yet, the first quote asks again.
    await untraced(() => this.learn(PATIENCE_AT_START_MS)).catch(() => undefined);
  }

  async require(productId: number): Promise<void> {
    if (!this.ids.has(productId)) await this.learn();
    if (!this.ids.has(productId)) throw Problem.about('productId', 'is no product in the shop', 404);
  }

  private async learn(timeoutMs?: number): Promise<void> {
    const { products } = await this.upstream.json<ProductList>(ordersService, {
      path: '/products',
      timeoutMs,
    });
    this.ids = new Set(products.map(({ id }) => id));
  }
}
