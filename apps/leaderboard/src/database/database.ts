import { Injectable, type OnApplicationShutdown, type OnModuleInit } from '@nestjs/common';
import { Readiness } from '@spanlab/service';
import { untraced } from '@spanlab/telemetry';
import mongoose, { type Connection } from 'mongoose';
import { seedOnce } from '../seeding/seed-once.js';
import { settings } from '../settings.js';
import { worldOn } from './world.js';

function connect(): Connection {
  return mongoose.createConnection(settings.MONGODB_URI, {
    maxPoolSize: 10,
    // Fail within the gateway's timeout when MongoDB is away, and do not queue commands for its return.
    serverSelectionTimeoutMS: 5_000,
    bufferCommands: false,
    // An acknowledged delivery has to survive a crash of mongod.
    writeConcern: { w: 'majority', journal: true },
  });
}

@Injectable()
export class Database implements OnModuleInit, OnApplicationShutdown {
  private readonly mainConnection = connect();
  private readonly labConnection = connect();

  readonly world = worldOn(this.mainConnection);
  /** The same data through a pool of its own, so that a thousand queued queries delay nobody else. */
  readonly labWorld = worldOn(this.labConnection);

  constructor(readiness: Readiness) {
    readiness.needs('mongodb', () => this.mainConnection.getClient().db().command({ ping: 1 }));
  }

  async onModuleInit(): Promise<void> {
    await Promise.all([this.mainConnection.asPromise(), this.labConnection.asPromise()]);
    const size = { players: settings.SEED_PLAYERS, items: settings.SEED_ITEMS };
    await untraced(() => seedOnce(this.mainConnection, this.world, size));
  }

  async onApplicationShutdown(): Promise<void> {
    await Promise.all([this.mainConnection.close(), this.labConnection.close()]);
  }
}
