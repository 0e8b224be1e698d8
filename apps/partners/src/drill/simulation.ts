import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { Problem } from '@spanlab/service';
import { setAttributes } from '@spanlab/telemetry';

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
  }
}
