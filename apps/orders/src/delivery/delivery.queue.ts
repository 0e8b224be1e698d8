import { Injectable } from '@nestjs/common';
import { isBroken } from '@spanlab/service';
import type { Transaction } from '../database/database.js';
import { Jobs } from '../jobs/jobs.js';
import { handOver } from './handoff.js';
import type { Parcel } from './parcel.js';

@Injectable()
export class DeliveryQueue {
  constructor(private readonly jobs: Jobs) {}

  add(transaction: Transaction, parcel: Parcel): Promise<void> {
    return this.jobs.send(transaction, 'deliveries', () => handOver(parcel, isBroken('lost-context')));
  }
}
