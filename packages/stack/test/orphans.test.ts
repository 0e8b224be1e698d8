import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { spawnChild } from '../src/processes/child.js';
import { identityOf, isRunning } from '../src/processes/identity.js';
import { resetStack } from '../src/state/folder.js';
import { claimDir, withdrawRecord } from '../src/state/record.js';
import { temporaryFolder } from './mirror.js';

/** A process with no guard, which leads a group as a stack's do. */
function sleeper() {
  const child = spawn('sleep', ['600'], { detached: true, stdio: 'ignore' });
  onTestFinished(() => void child.kill('SIGKILL'));
  return { child, identity: identityOf(child.pid!)! };
}

function note(dir: string, identity: { pid: number; started: string }) {
  mkdirSync(join(dir, 'processes'), { recursive: true });
  writeFileSync(
    join(dir, `processes/${identity.pid}.json`),
    JSON.stringify({ ...identity, stopSignal: 'SIGINT' }),
  );
}

it('kills a child that ignores SIGTERM once its parent is killed', async () => {
  const script = `
    import { spawnChild } from '@spanlab/stack/processes';
    const child = spawnChild({ name: 'deaf', command: 'sh', args: ['-c', 'trap "" TERM; echo deaf; exec sleep 600'] });
    await child.ready(child.output);
    console.log(child.pid);`;
  const args = ['--input-type=module', '-e', script];
  const parent = spawnChild({
    name: 'The parent',
    command: process.execPath,
    args,
    cwd: import.meta.dirname,
  });
  await parent.ready(parent.output);
  const deaf = identityOf(Number(parent.output()))!;
  expect(isRunning(deaf)).toBe(true);

  await parent.stop(0, 'SIGKILL');

  await expect.poll(() => isRunning(deaf)).toBe(false);
});

it('ends a noted orphan with its own stop signal, and spares a process that only has a noted id', async () => {
  const dir = temporaryFolder();
  const [orphan, stranger] = [sleeper(), sleeper()];
  const ended = once(orphan.child, 'exit');
  note(dir, orphan.identity);
  note(dir, { pid: stranger.identity.pid, started: 'on an earlier day' });
  writeFileSync(join(dir, 'processes/7.json'), '{"pid":');

  await resetStack(dir);

  expect(await ended).toEqual([null, 'SIGINT']);
  expect(isRunning(stranger.identity)).toBe(true);
  expect(readdirSync(dir)).toEqual([]);
});

it('spares a noted process whose parent still runs', async () => {
  const dir = temporaryFolder();
  const child = spawnChild({ name: 'sleep', command: 'sleep', args: ['600'], stackDir: dir });
  await resetStack(dir);
  expect(await child.stop(0, 'SIGKILL')).toEqual({ code: null, signal: 'SIGKILL' });
});

it("takes over a killed stack's lock whose id now belongs to another program", async () => {
  const dir = temporaryFolder();
  const { pid } = sleeper().identity;
  writeFileSync(join(dir, 'stack.pid'), String(pid));
  await expect(claimDir(dir), 'a lock with the id alone').rejects.toThrow('A stack already runs');

  writeFileSync(join(dir, 'stack.owner'), JSON.stringify({ pid, started: 'on an earlier day' }));
  await expect(claimDir(dir)).resolves.toBeTypeOf('function');
});

it('waits for a stack that is stopping', async () => {
  const dir = temporaryFolder();
  const release = await claimDir(dir);
  await withdrawRecord(dir);
  const said: string[] = [];
  const claiming = claimDir(dir, { onProgress: (line) => said.push(line) });
  await expect.poll(() => said).toEqual(['Waiting for the last stack to stop']);
  await release();
  await expect(claiming).resolves.toBeTypeOf('function');
});
