import { Injectable, type OnApplicationShutdown, type OnModuleInit } from '@nestjs/common';
import { Readiness } from '@spanlab/service';
import { untraced } from '@spanlab/telemetry';
import mongoose, { type Connection } from 'mongoose';
import { seedOnce } from '../seeding/seed-once.js';
import { settings } from '../settings.js';
import { worldOn } from './world.js';

export function connect(): Connection {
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
  private readonly connection = connect();
  readonly world = worldOn(this.connection);

  constructor(readiness: Readiness) {
    readiness.needs('mongodb', () => this.connection.getClient().db().command({ ping: 1 }));
  }

  async onModuleInit(): Promise<void> {
    await this.connection.asPromise();
    const size = { players: settings.SEED_PLAYERS, items: settings.SEED_ITEMS };
    await untraced(() => seedOnce(this.connection, this.world, size));
  }

  async onApplicationShutdown(): Promise<void> {
    await this.connection.close();
  }
}
