import { readdirSync } from 'node:fs';
import { findRunningStack } from '@spanlab/stack';
import { expect, it } from 'vitest';
import { bodyOf, send } from '../faults/shop.js';
import { scratchFolder } from '../support/scratch.js';
import { descendantsOf, privateSettings, survivorsOf, type } from '../support/terminal.js';

it(
  'runs everything, stops it all on Ctrl-C, keeps the data, and deletes it on reset',
  { timeout: 300_000 },
  async () => {
    // Private, like /root: when the tests run as root, PostgreSQL's user cannot get in.
    const dir = scratchFolder(0o700);
    const env: Record<string, string> = { ...(await privateSettings()), SPANLAB_DIR: dir };
    const web = `http://127.0.0.1:${env.SPANLAB_WEB_PORT}`;
    const gateway = `http://127.0.0.1:${env.SPANLAB_GATEWAY_PORT}`;

    const first = type(['npm', 'start'], { env });
    await first.prints('Press Ctrl-C');
    expect(first.stdout).toContain(`${web}/labs`);
    expect(first.stderr).toContain('PostgreSQL is ready');
    expect(first.stderr, 'nothing changed, so there is no set-up').not.toMatch(/Installing|Building/);
    for (const url of first.stdout.match(/http:\S+\/(labs|traces|api-docs)/g)!) await bodyOf(send(url));

    const { id } = await bodyOf(send(`${gateway}/users`, {}, { username: 'stays-on' }));
    const { token } = await bodyOf(send(`${gateway}/sessions`, {}, { username: 'stays-on' }));
    const headers = { authorization: `Bearer ${token}`, 'idempotency-key': 'first' };
    await bodyOf(send(`${gateway}/orders`, headers, { productId: 2 }));
    await expect.poll(() => bodyOf(send(`${gateway}/world/players/${id}`))).toMatchObject({ items: 1 });

    for (const args of [['start'], ['run', 'reset']]) {
      const refused = await type(['npm', ...args], { env }).ended;
      expect(refused).toMatchObject({
        code: 1,
        stderr: expect.stringMatching(/^A stack already runs from .*\n$/),
      });
    }

    const partners = descendantsOf(first.pid).find(({ command }) => command.includes('apps/partners'))!;
    process.kill(partners.pid, 'SIGKILL');
    await first.prints('partners is running again');
    await bodyOf(send(`${gateway}/quotes?productId=2`));

    const children = descendantsOf(first.pid);
    first.pressCtrlC();
    expect((await first.ended).stderr).toMatch(/Stopped\. The data is kept\.\n$/);
    await expect.poll(() => survivorsOf(children)).toEqual([]);
    expect(await findRunningStack(dir)).toBeUndefined();

    const second = type(['npm', 'start'], { env });
    await second.prints('Press Ctrl-C');
    expect(await bodyOf(send(`${gateway}/orders`, headers))).toMatchObject({ total: 1 });
    expect(await bodyOf(send(`${gateway}/world/players/${id}`))).toMatchObject({ items: 1 });

    // No handler runs after SIGKILL, and still nothing may be left.
    const orphans = descendantsOf(second.pid);
    process.kill(-second.pid, 'SIGKILL');
    await expect.poll(() => survivorsOf(orphans), { timeout: 60_000, interval: 250 }).toEqual([]);

    expect((await type(['npm', 'run', 'reset'], { env }).ended).code).toBe(0);
    expect(readdirSync(dir)).toEqual([]);
  },
);

it('leaves nothing behind when Ctrl-C comes half-way through the start', async () => {
  const start = type(['npm', 'start'], {
    env: { ...(await privateSettings()), SPANLAB_DIR: scratchFolder() },
  });
  await start.prints('MongoDB is ready');
  const children = descendantsOf(start.pid);
  start.pressCtrlC();
  expect(await start.ended).toMatchObject({ stdout: '', stderr: expect.stringContaining('Stopping') });
  await expect.poll(() => survivorsOf(children)).toEqual([]);
});
