// Sends values to real databases, in statements that work and that fail. Every value is the word "hush".
import { logger, withSpan } from '@spanlab/telemetry';
import Redis from 'ioredis';
import knex from 'knex';
import mysql from 'mysql2/promise';
import pg from 'pg';
import { Sequelize } from 'sequelize';

const { DATABASE_URL, MYSQL_URL, REDIS_URL } = process.env;
const TABLE = 'CREATE TABLE users (name varchar(20) UNIQUE, age int NOT NULL)';
const FAILING = [
  "INSERT INTO users VALUES ('hush', 2)",
  "INSERT INTO users VALUES ('a', 'it''s hush')",
  "INSERT INTO users VALUES ('hush too', NULL)",
  "SELECT * FROM users LIMIT 1 'hush'",
  "SELECT 'hush",
];

const works = (run) => withSpan('works', async () => await run());
const fails = (run) => withSpan('fails', async () => await run()).catch((error) => logger.error(error));

const postgres = new pg.Client(DATABASE_URL);
await postgres.connect();
const maria = await mysql.createConnection(MYSQL_URL);
for (const database of [postgres, maria]) {
  await database.query(TABLE);
  await works(() => database.query("INSERT INTO users VALUES ('hush', 1)"));
  for (const sql of FAILING) await fails(() => database.query(sql));
}

// That the server runs these shows that it reads them as the masking does.
await works(() => postgres.query("SELECT /* a /* b */ it's */ 'hush', E'it\\'s hush', $a$it's hush$a$"));
await works(() => maria.query(`SELECT'hush hush', "it's hush", 'it\\'s hush' # it's\n, 5--'1 hush'`));
await works(() => maria.query('SELECT ?, ?', ['it\'s "hush"\\', Buffer.from('hush')]));
await fails(() => postgres.query('SELECT $1::uuid', ['hush']));
await fails(() => postgres.query('SELECT $1::json', ['{"a": hush}']));
await fails(() => postgres.query('SELECT $1::date', ['hush']));
await fails(() => maria.execute('INSERT INTO users VALUES (?, 1)', ['hush']));

for (const [client, connection] of [
  ['pg', DATABASE_URL],
  ['mysql2', MYSQL_URL],
]) {
  const builder = knex({ client, connection });
  await works(() => builder.raw("SELECT 'hush'"));
  await fails(() => builder('users').insert({ name: 'hush', age: 1 }));
  await fails(() => builder('missing').where({ name: 'hush' }));
  await fails(() => builder.raw("SELECT nothing('hush', ?)", ['hush']));
  await builder.destroy();

  const sequelize = new Sequelize(connection, { logging: false });
  const User = sequelize.define(
    'user',
    { name: { type: 'TEXT', primaryKey: true }, age: 'INT' },
    { timestamps: false },
  );
  await fails(() => User.create({ name: 'hush', age: 1 }));
  await fails(() => sequelize.query('SELECT nothing(:name)', { replacements: { name: 'hush' } }));
  await sequelize.close();
}

const redis = new Redis(REDIS_URL);
await works(() => redis.set('greeting', 'hush'));
await works(() => redis.sismember('invited', 'hush'));
await works(() => redis.eval('return ARGV[1]', 0, 'hush'));
await fails(() => redis.auth('ada', 'hush'));
await fails(() => redis.call('nothing', 'hush'));
await Promise.all([postgres.end(), maria.end(), redis.quit()]);
