import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { findRunningStack, startMongo } from '@spanlab/stack';
import { expect, it, onTestFinished } from 'vitest';
import { archiveOf, startMirror } from '../../packages/stack/test/mirror.js';
import { scratchFolder } from '../support/scratch.js';
import { descendantsOf, privateSettings, type } from '../support/terminal.js';

/** The path of the mongod that the other tests use. */
async function realMongod(): Promise<string> {
  const mongo = await startMongo({ dir: scratchFolder() });
  const { command } = descendantsOf(process.pid).find(({ pid }) => pid === mongo.pid)!;
  await mongo.stop();
  return command.split(' --dbpath')[0]!;
}

it(
  'fetches MongoDB over a poor network, says the machine is ready, and a start then works offline',
  { timeout: 400_000 },
  async () => {
    const mirror = await startMirror(archiveOf(`exec '${await realMongod()}' "$@"`), ['cut', 503]);
    const dir = scratchFolder();
    const env = {
      ...(await privateSettings()),
      SPANLAB_DIR: dir,
      SPANLAB_CACHE_DIR: scratchFolder(),
      SPANLAB_MONGO_SOURCE: 'vendor',
      SPANLAB_PROMTOOL_BIN: '/no/promtool',
      MONGOMS_DOWNLOAD_URL: `${mirror.url}/mongodb.tgz`,
      no_proxy: '127.0.0.1',
    };

    const check = await type(['npm', 'start', '--', '--check'], { env }).ended;
    expect(check.code, check.stdout + check.stderr).toBe(0);
    expect(check.stderr).toContain('Trying again');
    expect(check.stdout).toMatch(
      /ok +Start.*ok +Labs.*ok +Traces.*optional +promtool +missing.*This machine is ready/s,
    );
    expect(check.stdout).toMatch(/ready.*\nThe lab first-alert will not run.*install Prometheus.* or Go/);
    expect(await findRunningStack(dir)).toBeUndefined();

    mirror.close();
    const start = type(['npm', 'start'], { env: { ...env, npm_config_offline: 'true' } });
    await start.prints('Press Ctrl-C');
    expect(start.stderr).not.toMatch(/Download|Installing|Building/);
  },
);

/** A check whose start fails at once, on a machine that has only these programs. */
async function checkWithBusyPort(programs: Record<string, string>) {
  const settings = await privateSettings();
  const port = Number(settings.SPANLAB_WEB_PORT);
  const server = createServer((socket) => socket.destroy()).listen(port, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  const PATH = scratchFolder();
  for (const [name, script] of Object.entries(programs))
    writeFileSync(join(PATH, name), `#!/bin/sh\nPATH=/usr/bin:/bin\n${script}\n`, { mode: 0o755 });
  const folders = { SPANLAB_DIR: scratchFolder(), SPANLAB_CACHE_DIR: scratchFolder() };
  const env = { ...settings, ...folders, PATH, SPANLAB_PROMTOOL_BIN: '' };
  const command = [process.execPath, 'packages/cli/dist/main.js', 'start', '--check'];
  return { port, ...(await type(command, { env }).ended) };
}

it('says what is in the way, and without Go, that one lab will not run', async () => {
  const { code, stdout, port } = await checkWithBusyPort({});

  expect(code).toBe(1);
  expect(stdout).toMatch(new RegExp(`FAILED +Start +Port ${port} is busy.*SPANLAB_WEB_PORT`));
  expect(stdout).toMatch(/optional +promtool +missing.*\n\nThis machine is not ready.*\nThe lab first-alert/);
});

it('builds promtool when Go is there', async () => {
  const go = 'if [ "$1" = build ]; then mkdir bin && cp /bin/sh bin/promtool; fi';
  const { stdout } = await checkWithBusyPort({ go });

  expect(stdout).toMatch(/ok +promtool +\S+\/promtool-v\S+\/promtool\n/);
  expect(stdout).not.toContain('first-alert');
});
