import { executeSql, withMongo } from '@spanlab/labs/kit';
import { repoRoot, spawnChild } from '@spanlab/stack';
import { expect, inject, onTestFinished, test } from 'vitest';
import { ownLabServer } from './lab-server.ts';

const { databaseUrl, mongoUri } = inject('stack');

// As between two steps of a check: both databases exist, and no copy is connected to either.
const OWNER = `
  import { scratchMongo, scratchPostgres, withMongo } from './packages/labs/dist/check/databases.js';
  const context = { stack: JSON.parse(process.argv[1]), defer() {} };
  const urls = [await scratchPostgres(context), await scratchMongo(context)];
  await withMongo(urls[1], (connection) => connection.createCollection('items'));
  console.log(urls.join(' '), 'made');
  setInterval(() => {}, 1000);`;

async function startOwner() {
  const args = ['--input-type=module', '--eval', OWNER, JSON.stringify({ databaseUrl, mongoUri })];
  const owner = spawnChild({
    name: 'An owner',
    command: process.execPath,
    args,
    cwd: repoRoot,
    stopSignal: 'SIGKILL',
  });
  onTestFinished(async () => void (await owner.stop()));
  await owner.ready(() => owner.output().includes('made'));
  const names: string[] = owner.output().match(/spanlab_check_\w+/g)!;
  expect(names).toHaveLength(2);
  return { names, kill: () => owner.stop() };
}

async function existing(names: string[]): Promise<string[]> {
  const postgres = await executeSql<{ name: string }>(databaseUrl, 'SELECT datname AS name FROM pg_database');
  const { databases } = await withMongo(mongoUri, (connection) => connection.listDatabases());
  return names.filter((name) => [...postgres, ...databases].some((database) => database.name === name));
}

test("a lab server's start drops the scratch databases of a killed process, and no others", async () => {
  const [killed, alive] = await Promise.all([startOwner(), startOwner()]);
  const lookAlike = 'spanlab_check_mine';
  await executeSql(databaseUrl, `CREATE DATABASE ${lookAlike}`);
  onTestFinished(async () => void (await executeSql(databaseUrl, `DROP DATABASE IF EXISTS ${lookAlike}`)));
  expect(await existing(killed.names)).toEqual(killed.names);
  await killed.kill();

  const server = await ownLabServer();
  await expect.poll(() => existing(killed.names)).toEqual([]);
  // It finishes the sweep before it ends.
  expect(await server.stop()).toEqual({ code: 0, signal: null });
  expect(await existing([...alive.names, lookAlike])).toEqual([...alive.names, lookAlike]);
});
