import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { Problem, readSettings } from '@spanlab/service';
import { setAttributes } from '@spanlab/telemetry';
import { z } from 'zod';

export const vendorName = z.string().regex(/^[a-z]{1,32}$/);

// Unlike a drill, this outage has no request, log line or wording that says that somebody arranged it.
const { OVERLOADED_VENDOR } = readSettings({ OVERLOADED_VENDOR: vendorName.optional() });

export interface Drill {
  mode: 'fail' | 'slow' | 'overload';
  vendor?: string;
  delayMs: number;
  until: Date;
}

/** The only simulated delay in Spanlab: the time that a distant company would take to answer. */
@Injectable()
export class Simulation {
  private latest?: Drill;

  get drill(): Drill | undefined {
    return this.latest && this.latest.until.getTime() > Date.now() ? this.latest : undefined;
  }

  set drill(drill: Drill | undefined) {
    this.latest = drill;
  }

  async takeTime(usualMs: number, vendor?: string): Promise<void> {
    const { drill } = this;
    if (drill?.mode === 'fail') {
      throw new Problem(503, 'Partners are failing for an incident drill.', { service: 'partners' });
    }
    const delayMs = usualMs + (drill?.delayMs ?? 0);
    setAttributes({ 'spanlab.simulated_delay_ms': delayMs });
    await sleep(delayMs);
    if (drill?.mode === 'overload' && vendor === drill.vendor) {
      throw new Problem(503, `The vendor ${vendor} is overloaded, for an incident drill.`, {
        service: 'partners',
      });
    }
    if (vendor && vendor === OVERLOADED_VENDOR) {
      throw new Problem(503, `The vendor ${vendor} is overloaded.`, { service: 'partners' });
    }
  }
}
