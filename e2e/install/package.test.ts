import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { repoRoot, resetStack } from '@spanlab/stack';
import { expect, it, onTestFinished } from 'vitest';
import { bodyOf, send } from '../faults/shop.js';
import { scratchFolder } from '../support/scratch.js';
import { descendantsOf, privateSettings, survivorsOf, type } from '../support/terminal.js';

// The checkout's own install has filled npm's cache.
const FROM_CACHE = { npm_config_prefer_offline: 'true' };

async function succeed(command: string[], cwd: string): Promise<string> {
  const { code, stdout, stderr } = await type(command, { cwd, env: FROM_CACHE }).ended;
  expect(code, `${command.join(' ')}\n${stdout}${stderr}`).toBe(0);
  return stdout;
}

async function installInEmptyFolder(spec: string): Promise<string> {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'package.json'), '{}'); // Else npm may take a folder above for the project.
  await succeed(['npm', 'install', spec], folder);
  return folder;
}

/** Unpacks the sources in an installed package, and returns their folder. */
function sourcesIn(folder: string): string {
  const target = scratchFolder();
  execFileSync('tar', ['-xzf', join(folder, 'node_modules/spanlab/dist/sources.tgz'), '-C', target]);
  return join(target, 'spanlab');
}

async function expectDoctorToWork(folder: string, traces: string): Promise<void> {
  const { code, stdout, stderr } = await type(['npx', '--no', 'spanlab', 'doctor', traces, '--json'], {
    cwd: folder,
  }).ended;
  expect({ code, stderr }).toEqual({ code: 1, stderr: '' });
  expect(JSON.parse(stdout).findings).toContainEqual(expect.objectContaining({ rule: 'n-plus-one' }));
  expect(
    JSON.parse(await succeed(['npx', '--no', 'spanlab', 'doctor', '--setup', '--json'], folder)),
  ).toMatchObject({ findings: [] });

  // With `process.exit`, which needs the bundled telemetry's last export.
  const app = `
    const server = require('node:http').createServer((_, response) => response.end()).listen(0, '127.0.0.1', async () => {
      await fetch('http://127.0.0.1:' + server.address().port + '/?password=hunter2');
      process.exit(0);
    });`;
  const wrapped = await type(
    ['npx', '--no', 'spanlab', 'doctor', '--json', '--', process.execPath, '-e', app],
    {
      cwd: folder,
    },
  ).ended;
  expect(JSON.parse(wrapped.stdout || '{}'), wrapped.stderr).toMatchObject({ traces: 1 });

  const listener = type(['npx', '--no', 'spanlab', 'doctor', '--listen', '--port', '0'], { cwd: folder });
  await listener.prints('Listening on');
  const url = /http:\/\/127\.0\.0\.1:\d+/.exec(listener.stderr)![0];
  await bodyOf(send(`${url}/v1/traces`, {}, JSON.parse(readFileSync(traces, 'utf8'))));
  listener.pressCtrlC();
  expect((await listener.ended).stdout).toContain('n-plus-one');
}

// One test, because the install and build of the copy take minutes, and both packages lay out the same one.
it(
  'installs from npm pack and from git, diagnoses traces, and runs an editable copy',
  { timeout: 1_500_000 },
  async () => {
    const scratch = scratchFolder();
    const tarball = (await succeed(['npm', 'pack', '--pack-destination', scratch], repoRoot)).trim();
    const fromPack = await installInEmptyFolder(join(scratch, tarball));

    // A repository of the working tree as it is, with or without commits.
    const repository = join(scratch, 'repository');
    cpSync(sourcesIn(fromPack), repository, { recursive: true });
    const git = [
      'git',
      '-c',
      'user.name=Spanlab',
      '-c',
      'user.email=test@localhost',
      '-c',
      'commit.gpgsign=false',
    ];
    for (const args of [['init'], ['add', '.'], ['commit', '--no-verify', '-m', 'Test']])
      await succeed([...git, ...args], repository);
    const fromGit = await installInEmptyFolder(`git+${pathToFileURL(repository)}`);
    await succeed(
      ['git', 'diff', '--no-index', '--stat', '--exit-code', sourcesIn(fromPack), sourcesIn(fromGit)],
      scratch,
    );

    expect(await succeed(['npx', '--no', 'spanlab', 'start', '--help'], fromPack)).toContain('editable copy');

    // A folder of the user's own is never written to.
    mkdirSync(join(fromPack, 'spanlab'));
    expect(await type(['npx', '--no', 'spanlab', 'start'], { cwd: fromPack }).ended).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('is not a copy of Spanlab'),
    });

    const copy = join(fromGit, 'spanlab');
    onTestFinished(() => resetStack(join(copy, '.spanlab')));
    const env: Record<string, string> = { ...(await privateSettings()), ...FROM_CACHE };
    const start = type(['npx', '--no', 'spanlab', 'start'], { cwd: fromGit, env });
    await start.prints('Press Ctrl-C');
    expect(start.stderr).toMatch(/Laying out.*Installing.*Building/s);
    for (const file of ['.gitignore', '.npmrc', 'package-lock.json', 'docker-compose.yml', 'labs']) {
      expect(existsSync(join(copy, file)), file).toBe(true);
    }

    const page = await send(`http://127.0.0.1:${env.SPANLAB_WEB_PORT}/leaderboard?variant=broken`);
    expect(page.status).toBe(200);
    const trace = `http://127.0.0.1:${env.SPANLAB_INSPECTOR_PORT}/api/traces/${page.traceId}`;
    await expect
      .poll(async () => (await bodyOf(send(trace))).summary.services.sort())
      .toEqual(['gateway', 'leaderboard', 'web']);
    const traces = join(scratch, 'trace.json');
    await expect
      .poll(async () => (await bodyOf(send(trace))).findings.map(({ rule }: any) => rule))
      .toContain('n-plus-one');
    writeFileSync(traces, JSON.stringify(await bodyOf(send(`${trace}/download`))));

    const children = descendantsOf(start.pid);
    start.pressCtrlC();
    await start.ended;
    await expect.poll(() => survivorsOf(children)).toEqual([]);

    for (const folder of [fromPack, fromGit]) await expectDoctorToWork(folder, traces);
    await expectEditsToRun(copy, env);
  },
);

/** The copy is the one place where a test may edit sources, so `npm run dev` is tested here. */
async function expectEditsToRun(copy: string, env: Record<string, string>): Promise<void> {
  const main = join(copy, 'apps/partners/src/main.ts');
  const source = readFileSync(main, 'utf8');
  const edit = (line: string) => writeFileSync(main, `${source}\n${line}\n`);
  const log = () => readFileSync(join(copy, '.spanlab/logs/partners.log'), 'utf8');

  edit("console.log('first edit');");
  const dev = type(['npm', 'run', 'dev'], { cwd: copy, env });
  await dev.prints('Press Ctrl-C');
  expect(dev.stderr).toMatch(/^Building partners\.$/m);
  await expect.poll(log).toContain('first edit');

  edit('noSuchFunction();');
  await dev.prints('The apps keep running as they were');
  expect(dev.stderr).toContain('noSuchFunction');

  edit("console.log('second edit');");
  await dev.prints('partners is reloaded');
  await expect.poll(log).toContain('second edit');
  expect(dev.stderr.match(/is reloaded/g)).toHaveLength(1);
}
