import { Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { Piscina } from 'piscina';
import { settings } from '../settings.js';
import type { Envelope } from './handoff.js';
import type { Parcel } from './parcel.js';

/** Renders receipts in a worker thread, which inherits the telemetry preload. */
@Injectable()
export class Receipts implements OnApplicationShutdown {
  private readonly pool = new Piscina({
    filename: new URL('./receipt.thread.js', import.meta.url).href,
    minThreads: settings.DELIVERY_WORKER ? 1 : 0,
    maxThreads: 1,
    // By default an idle thread blocks in Atomics.wait, where the timer that exports its spans never fires.
    atomics: 'disabled',
    recordTiming: false,
  });

  render(envelope: Envelope<Parcel>): Promise<string> {
    return this.pool.run(envelope);
  }

  async onApplicationShutdown(): Promise<void> {
    if (this.pool.threads.length > 0) await this.pool.run(null, { name: 'flush' });
    await this.pool.destroy();
  }
}
