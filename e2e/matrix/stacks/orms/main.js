import { sql } from 'drizzle-orm';
import { drizzle as overMysql } from 'drizzle-orm/mysql2';
import { drizzle as overPg } from 'drizzle-orm/node-postgres';
import { drizzle as overPostgresJs } from 'drizzle-orm/postgres-js';
import Bottleneck from 'bottleneck';
import mongoose from 'mongoose';
import pLimit from 'p-limit';
import pLimit4 from 'p-limit-4';
import PQueue from 'p-queue';
import { DataSource, EntitySchema } from 'typeorm';
import { serve } from './serve.js';

const { DATABASE_URL, MYSQL_URL, MONGODB_URI } = process.env;
const cases = {};

const drizzles = {
  pg: overPg({ connection: { connectionString: DATABASE_URL, max: 2 } }),
  'postgres.js': overPostgresJs({ connection: { url: DATABASE_URL, max: 2 } }),
  mysql2: overMysql({ connection: { uri: MYSQL_URL, connectionLimit: 2 } }),
};
for (const [driver, db] of Object.entries(drizzles)) {
  cases[`Drizzle on ${driver}`] = async (mark) =>
    db.execute(sql`SELECT ${'hush'} AS ${sql.identifier(mark)}`);
}

const [queue, bottleneck] = [new PQueue({ concurrency: 1 }), new Bottleneck({ maxConcurrent: 1 })];
const limiters = {
  'p-limit 3': pLimit(1),
  'p-limit 4': pLimit4(1),
  'p-queue': (task) => queue.add(task),
  bottleneck: (task) => bottleneck.schedule(task),
};
for (const [name, limit] of Object.entries(limiters)) {
  cases[`a query behind ${name}`] = (mark) =>
    limit(() => drizzles.pg.$client.query(`SELECT pg_sleep(0.01) AS ${mark}`));
}

const Item = new EntitySchema({ name: 'item', columns: { name: { type: 'varchar', primary: true } } });
for (const [type, url] of Object.entries({ postgres: DATABASE_URL, mysql: MYSQL_URL })) {
  const source = await new DataSource({
    type,
    url,
    poolSize: 2,
    entities: [Item],
    synchronize: true,
  }).initialize();
  cases[`TypeORM on ${type}`] = (mark) =>
    source.transaction((manager) => manager.createQueryBuilder(Item, mark).where({ name: 'hush' }).getMany());
}

await mongoose.connect(MONGODB_URI, { maxPoolSize: 2 });
const Player = mongoose.model('Player', new mongoose.Schema({ name: String }));
await Player.init();
cases['mongoose 7'] = () => Player.find({ name: 'hush' }).exec();

serve(cases);
