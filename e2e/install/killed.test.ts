import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { bodyOf, send } from '../faults/shop.js';
import { scratchFolder } from '../support/scratch.js';
import { descendantsOf, privateSettings, survivorsOf, type } from '../support/terminal.js';

type Processes = ReturnType<typeof descendantsOf>;

const allEnd = (processes: Processes) =>
  expect.poll(() => survivorsOf(processes), { timeout: 60_000, interval: 250 }).toEqual([]);

/** Kills the guards and then their parent, so that nothing is left to stop the services. */
function killSupervisor(processes: Processes): void {
  const guards = processes.filter(({ command }) => command.includes('spanlab-guard'));
  const supervisor = guards.find(({ parent }) =>
    processes.some((it) => it.pid === parent && /spanlab\.js/.test(it.command)),
  )!.parent;
  for (const { pid } of guards) process.kill(pid, 'SIGKILL');
  process.kill(supervisor, 'SIGKILL');
}

it('ends with npm, and clears what a killed start left', { timeout: 400_000 }, async () => {
  const dir = scratchFolder();
  const env: Record<string, string> = { ...(await privateSettings()), SPANLAB_DIR: dir };
  const gateway = `http://127.0.0.1:${env.SPANLAB_GATEWAY_PORT}`;
  async function start() {
    const npm = type(['npm', 'start'], { env });
    await npm.prints('Press Ctrl-C');
    return { npm, processes: descendantsOf(npm.pid) };
  }

  const first = await start();
  await bodyOf(send(`${gateway}/users`, {}, { username: 'stays-on' }));
  killSupervisor(first.processes);
  await first.npm.ended;
  expect(survivorsOf(first.processes).map(({ command }) => command)).toContainEqual(
    expect.stringContaining('mongod'),
  );

  const second = await start();
  expect(second.npm.stderr).toContain('Ended what an earlier start left running');
  await allEnd(first.processes);
  await bodyOf(send(`${gateway}/sessions`, {}, { username: 'stays-on' }));

  process.kill(second.npm.pid, 'SIGKILL');
  await allEnd(second.processes);
  expect((await second.npm.ended).stderr).toMatch(/Stopped\. The data is kept\.\n$/);
  expect(readdirSync(dir).filter((name) => /^(stack\.|processes)/.test(name))).toEqual([]);
});

it(
  'ends the stack of a killed lab command, and the next one clears its folder',
  { timeout: 400_000 },
  async () => {
    const TMPDIR = scratchFolder();
    const env = { ...(await privateSettings()), SPANLAB_DIR: scratchFolder(), TMPDIR };
    const stacks = () => readdirSync(TMPDIR).filter((name) => name.startsWith('spanlab-stack-'));
    async function watch(command: string[], id: string, lastApp: string) {
      const lab = type([...command, 'lab', id, '--watch'], { env });
      await lab.prints(`${lastApp} is ready`);
      return { lab, processes: descendantsOf(lab.pid) };
    }

    const first = await watch(['node', 'scripts/spanlab.js'], 'late-init', 'leaderboard');
    const [abandoned] = stacks();
    process.kill(Number(readFileSync(join(TMPDIR, abandoned!, 'stack.pid'), 'utf8')), 'SIGKILL');
    await allEnd(first.processes);

    // On a Node other than the project's, this process is one that only waits for the real command.
    const second = await watch(['node', 'scripts/spanlab.js'], 'pii-leak', 'inspector');
    expect(stacks()).not.toContain(abandoned);
    process.kill(second.lab.pid, 'SIGKILL');
    await allEnd(second.processes);

    const third = await watch(['npx', '--no', 'spanlab'], 'pii-leak', 'inspector');
    process.kill(third.lab.pid, 'SIGKILL');
    await allEnd(third.processes);
    expect(stacks()).toEqual([]);
  },
);
