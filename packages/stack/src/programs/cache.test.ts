import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { cachedProgram } from './cache.js';

it('gives two downloads at once the same whole program, and later calls no download', async () => {
  const dir = mkdtempSync(join(tmpdir(), 'spanlab-test-'));
  onTestFinished(() => rmSync(dir, { recursive: true }));
  let downloads = 0;
  const get = () =>
    cachedProgram('db', 'mongod', { SPANLAB_CACHE_DIR: dir }, (scratch) => {
      downloads++;
      return writeFile(join(scratch, 'mongod'), 'whole');
    });

  const programs = [...(await Promise.all([get(), get()])), await get()];

  expect(programs.map((program) => readFileSync(program, 'utf8'))).toEqual(['whole', 'whole', 'whole']);
  expect(downloads).toBe(2);
  expect(readdirSync(dir)).toEqual(['db']);
});

it('deletes what a killed download left, and not what a running one has so far', async () => {
  const dir = mkdtempSync(join(tmpdir(), 'spanlab-test-'));
  onTestFinished(() => rmSync(dir, { recursive: true }));
  const running = `db-download-${process.ppid}-aaaaaa`;
  for (const name of [running, `db-download-${spawnSync('true').pid}-aaaaaa`]) mkdirSync(join(dir, name));

  await cachedProgram('db', 'mongod', { SPANLAB_CACHE_DIR: dir }, (to) => writeFile(join(to, 'mongod'), ''));

  expect(readdirSync(dir).sort()).toEqual(['db', running]);
});
