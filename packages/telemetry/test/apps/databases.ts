import type { AddressInfo } from 'node:net';
import { startTelemetry, withSpan } from '@spanlab/telemetry';
import express from 'express';
import mongoose from 'mongoose';
import pg from 'pg';

const pool = new pg.Pool({ connectionString: process.env.DATABASE_URL, max: 1, application_name: 'shop' });
const Player = mongoose.model('Player', new mongoose.Schema({ name: String }));

async function main() {
  await mongoose.connect(process.env.MONGODB_URI!);
  await pool.query('SELECT 1');
  // The latest start there can be: everything is loaded and connected.
  startTelemetry();
  await pool.query('SELECT 2');

  const server = express()
    .get('/players/:name', async (request, response) => {
      await withSpan('load', async () => {
        await Player.find({ name: { $in: [request.params.name] } });
        await pool.query(`SELECT relname FROM pg_class WHERE relname = 'hush' LIMIT $1`, [1]);
      });
      response.end();
    })
    .get('/crowd', (_request, response) => {
      pool.query('SELECT pg_sleep(0.01)', () => withSpan('after', () => response.end()));
    })
    .get('/rest', async (_request, response) => {
      await Player.insertMany([{ name: 'a' }, { name: 'b' }]);
      for await (const player of Player.find().cursor()) response.write(player.name);
      await Player.aggregate([{ $nonsense: 1 } as never]).catch(() => {});
      await pool.query('DELETE FROM missing').catch(() => {});
      response.end();
    })
    .listen(0, '127.0.0.1', () => console.log(`port ${(server.address() as AddressInfo).port}`));
}

void main();
