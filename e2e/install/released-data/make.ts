// Makes the files in f034feb/ by running that commit: `node e2e/install/released-data/make.ts [BUILT_CHECKOUT]`.
// It needs PostgreSQL 18's pg_dump on PATH. Without a checkout it makes one, from git and the npm registry.
import { execFileSync } from 'node:child_process';
import { chmodSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type * as Stacks from '@spanlab/stack';
import { dumpMongo, dumpPostgres, FOLDER, RELEASE, SESSION_SECRET } from './dumps.ts';
import { storeEverything } from './story.ts';

const scratch = mkdtempSync(join(tmpdir(), 'spanlab-released-'));
chmodSync(scratch, 0o755);

function buildRelease(): string {
  const cwd = join(scratch, 'checkout');
  const env = { ...process.env, TURBO_TELEMETRY_DISABLED: '1', CHECKPOINT_DISABLE: '1' };
  mkdirSync(cwd);
  execFileSync('git', ['archive', '--output', join(scratch, 'release.tar'), RELEASE]);
  execFileSync('tar', ['-xf', '../release.tar'], { cwd });
  execFileSync('npm', ['ci', '--ignore-scripts'], { cwd, env, stdio: 'inherit' });
  const filters = ['gateway', 'orders', 'leaderboard', 'partners', 'stack'].map(
    (name) => `--filter=@spanlab/${name}`,
  );
  execFileSync('npx', ['turbo', 'run', 'build', ...filters], { cwd, env, stdio: 'inherit' });
  return cwd;
}

const checkout = resolve(process.argv[2] ?? buildRelease());
const released = (file: string): string => pathToFileURL(join(checkout, file)).href;
const { resetStack, startStack }: typeof Stacks = await import(released('packages/stack/dist/index.js'));

/** A token lasts twelve hours, so the release's own code signs these with its clock a century ahead. */
function lastingToken(user: object): string {
  const program = `
    const { issueToken } = await import(${JSON.stringify(released('apps/gateway/dist/sessions/tokens.js'))});
    Date.now = () => Date.UTC(2126, 0);
    console.log((await issueToken(${JSON.stringify(user)})).token);`;
  const env = { SESSION_SECRET, DATABASE_URL: 'postgresql://unused' };
  return execFileSync(process.execPath, ['--input-type=module', '-e', program], {
    env,
    encoding: 'utf8',
  }).trim();
}

const dir = join(scratch, 'data');
let stack: Stacks.Stack | undefined;
try {
  const record = await storeEverything(lastingToken, async (env) => {
    await stack?.stop();
    return (stack = await startStack({
      dir,
      freePorts: true,
      apps: ['gateway', 'orders', 'leaderboard', 'partners'],
      seed: { players: 8, items: 40 },
      env: { SESSION_SECRET, OTEL_BSP_EXPORT_TIMEOUT: '200', ...env },
    }));
  });
  mkdirSync(FOLDER, { recursive: true });
  writeFileSync(join(FOLDER, 'postgres.sql'), dumpPostgres(stack!.databaseUrl));
  writeFileSync(join(FOLDER, 'mongo.ejson'), await dumpMongo(stack!.mongoUri));
  writeFileSync(join(FOLDER, 'answers.json'), `${JSON.stringify(record, null, 2)}\n`);
} finally {
  await stack?.stop();
  await resetStack(dir);
  rmSync(scratch, { recursive: true, force: true });
}
