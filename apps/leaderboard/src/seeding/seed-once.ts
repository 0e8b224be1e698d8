import { setTimeout as sleep } from 'node:timers/promises';
import { logger } from '@spanlab/telemetry';
import mongoose, { type Connection } from 'mongoose';
import { createIndexes } from '../database/indexes.js';
import type { World } from '../database/world.js';
import { generateWorld, type WorldSize } from './generate.js';

interface Seeding extends WorldSize {
  _id: 'world';
  done: boolean;
  leasedUntil: Date;
}

const LEASE_MS = 15_000;
const DUPLICATE_KEY = 11_000;

/**
 * Fills an empty database. One replica takes a lease and the rest wait; if it dies, the next one finishes
 * the same world, because the first start fixes the size and every generated id is the same each time.
 */
export async function seedOnce(connection: Connection, world: World, size: WorldSize): Promise<void> {
  const seedings = connection.collection<Seeding>('seeding');
  const _id = 'world';
  const lease = (): { $set: { leasedUntil: Date } } => ({
    $set: { leasedUntil: new Date(Date.now() + LEASE_MS) },
  });
  await seedings.updateOne(
    { _id },
    { $setOnInsert: { ...size, done: false, leasedUntil: new Date(0) } },
    { upsert: true },
  );

  while (!(await seedings.findOne({ _id, done: true }))) {
    const mine = await seedings.findOneAndUpdate(
      { _id, done: false, leasedUntil: { $lt: new Date() } },
      lease(),
    );
    if (!mine) {
      await sleep(250);
      continue;
    }
    logger.info(`Seeding ${mine.players} players and ${mine.items} items`);
    for (const batch of generateWorld(mine)) {
      if ('items' in batch) await insertMissing(connection, world.items.collection.name, batch.items);
      else await insertMissing(connection, world.players.collection.name, batch.players);
      await seedings.updateOne({ _id }, lease());
    }
    await seedings.updateOne({ _id }, { $set: { done: true } });
  }
  await createIndexes(world);
}

async function insertMissing(connection: Connection, collection: string, documents: object[]): Promise<void> {
  try {
    await connection.collection(collection).insertMany(documents, { ordered: false });
  } catch (error) {
    if (!(error instanceof mongoose.mongo.MongoBulkWriteError)) throw error;
    const faults = [error.writeErrors].flat();
    if (faults.length === 0 || faults.some((fault) => fault.code !== DUPLICATE_KEY)) throw error;
  }
}
