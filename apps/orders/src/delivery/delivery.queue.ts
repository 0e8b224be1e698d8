import { Injectable } from '@nestjs/common';
import type { Transaction } from '../database/database.js';
import { Jobs } from '../jobs/jobs.js';
import { seal } from './carry-context.js';
import type { Handed } from './handoff.js';
import type { Parcel } from './parcel.js';

@Injectable()
export class DeliveryQueue {
  constructor(private readonly jobs: Jobs) {}

  add(transaction: Transaction, parcel: Parcel): Promise<void> {
    return this.jobs.send(transaction, 'deliveries', (): Handed<Parcel> => ({ envelope: seal(parcel) }));
  }
}
