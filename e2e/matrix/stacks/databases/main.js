import { load, serve } from './serve.js';

const { DATABASE_URL, MYSQL_URL, REDIS_URL, MONGODB_URI } = process.env;
const select = (mark) => `SELECT 'hush' AS ${mark}`;
const cases = {};

// Loading blocks the event loop, and on a busy machine a connection that is opening would time out.
for (const name of [
  'mysql',
  'mysql2/promise',
  'ioredis',
  'redis',
  'mongodb',
  'mongoose',
  'knex',
  'sequelize',
])
  await load(name);

const [pg, Cursor] = [await load('pg'), await load('pg-cursor')];
const pgPool = new pg.Pool({ connectionString: DATABASE_URL, max: 2 });
cases['pg callback'] = (mark, done) => pgPool.query(select(mark), done);
cases['pg cursor'] = async (mark) => {
  const client = await pgPool.connect();
  const cursor = client.query(new Cursor(select(mark)));
  await cursor.read(10);
  await cursor.close();
  await client.query('COMMIT');
  client.release();
};

const sql = (await load('postgres'))(DATABASE_URL, { max: 2 });
cases['postgres.js'] = (mark) => sql`SELECT 'hush' AS ${sql(mark)} ${sql`WHERE ${1} = 1`}`;
cases['postgres.js transaction'] = (mark) =>
  sql.begin((tx) => [tx.unsafe(select(mark)), tx.unsafe(select(mark))]);
cases['postgres.js cursor'] = async (mark) => {
  for await (const [row] of sql`SELECT generate_series(1, 3) AS ${sql(mark)}`.cursor())
    if (row[mark] === 2) break;
};
cases['postgres.js forEach'] = (mark, done) => sql.unsafe(select(mark)).forEach(() => done());
cases['postgres.js error'] = (mark) => sql`SELECT ${sql(mark)} FROM missing`;

const mysqlUrl = new URL(MYSQL_URL);
const mysqlOptions = {
  host: mysqlUrl.hostname,
  port: Number(mysqlUrl.port),
  user: mysqlUrl.username,
  password: mysqlUrl.password,
  database: mysqlUrl.pathname.slice(1),
  connectionLimit: 2,
};
for (const name of ['mysql', 'mysql2']) {
  const driver = await load(name);
  const [pool, cluster] = [driver.createPool(mysqlOptions), driver.createPoolCluster()];
  const single = driver.createConnection(mysqlOptions);
  const nowhere = driver.createPool({ socketPath: './no-server.sock' });
  cluster.add('only', mysqlOptions);
  cases[`${name} callback`] = (mark, done) => pool.query(select(mark), done);
  cases[`${name} connection`] = (mark, done) => single.query({ sql: select(mark) }, [], done);
  cases[`${name} events`] = (mark, done) => pool.query(select(mark)).on('end', done);
  cases[`${name} cluster`] = (mark, done) => cluster.of('*').query(select(mark), done);
  cases[`${name} getConnection`] = (mark, done) =>
    pool.getConnection((_error, connection) =>
      connection.query(select(mark), (error) => {
        connection.release();
        done(error);
      }),
    );
  cases[`${name} error`] = (mark, done) => pool.query(`SELECT ${mark} FROM missing`, done);
  cases[`${name} unreachable`] = (mark, done) => nowhere.query(select(mark), done);
}
const mysql2 = await load('mysql2/promise');
const promised = mysql2.createPool(mysqlOptions);
cases['mysql2 promise'] = (mark) => promised.query(select(mark));
cases['mysql2 execute'] = (mark) => promised.execute(`SELECT ? AS ${mark}`, ['hush']);

const genericPool = await load('generic-pool');
const generic = genericPool.createPool(
  { create: () => mysql2.createConnection(mysqlOptions), destroy: (connection) => connection.end() },
  { max: 2 },
);
cases['generic-pool'] = (mark) => generic.use((connection) => connection.query(select(mark)));

const Redis = await load('ioredis');
const [lazy, pipelined] = [{ lazyConnect: true }, { enableAutoPipelining: true }].map(
  (options) => new Redis(REDIS_URL, options),
);
cases['ioredis callback'] = (mark, done) => lazy.set(mark, 'hush', done);
cases['ioredis automatic pipeline'] = (mark) => pipelined.set(mark, 'hush');
cases['ioredis multi'] = (mark) => lazy.multi().set(mark, 'hush').exec();
cases['ioredis error'] = (mark) => lazy.set(mark, 'hush', 'nonsense');

const redis = await load('redis');
const client = await redis.createClient({ url: REDIS_URL }).connect();
const clients = redis.createClientPool?.({ url: REDIS_URL }, { minimum: 1, maximum: 1 });
await clients?.connect();
cases['node-redis'] = (mark) => client.set(mark, 'hush');
cases['node-redis pool'] = (mark) =>
  clients ? clients.set(mark, 'hush') : client.executeIsolated((one) => one.set(mark, 'hush'));

const { MongoClient } = await load('mongodb');
const items = (await MongoClient.connect(MONGODB_URI, { maxPoolSize: 2 })).db().collection('items');
await items.updateOne({ _id: 1 }, { $set: { taken: true } }, { upsert: true });
cases['mongodb'] = (mark) => items.findOne({ [mark]: 'hush' });
cases['mongodb error'] = () => items.insertOne({ _id: 1 });

const mongoose = await load('mongoose');
await mongoose.connect(MONGODB_URI, { maxPoolSize: 2 });
const Player = mongoose.model('Player', new mongoose.Schema({}, { strictQuery: false }));
await Player.init();
cases['mongoose'] = (mark) => Player.find({ [mark]: 'hush' }).exec();
cases["mongoose's driver"] = (mark) => mongoose.connection.db.collection('items').findOne({ [mark]: 'hush' });

const knex = (await load('knex'))({ client: 'mysql2', connection: mysqlOptions, pool: { min: 0, max: 2 } });
// knex and Sequelize ask each new connection for the server's version.
await Promise.all([1, 2].map(() => knex.raw('SELECT SLEEP(0.01)')));
cases['knex'] = (mark) => knex.raw(select(mark));

const { Sequelize } = await load('sequelize');
const sequelize = new Sequelize(MYSQL_URL, { logging: false, pool: { max: 2 } });
await Promise.all([1, 2].map(() => sequelize.query('SELECT SLEEP(0.01)')));
cases['Sequelize'] = (mark) => sequelize.query(select(mark));

serve(cases);
