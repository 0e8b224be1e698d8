import { execFile } from 'node:child_process';
import { delimiter, dirname } from 'node:path';
import { promisify } from 'node:util';

export type Environment = Record<string, string | undefined>;

export const NO_USAGE_REPORTS = {
  NEXT_TELEMETRY_DISABLED: '1',
  CHECKPOINT_DISABLE: '1',
  APOLLO_TELEMETRY_DISABLED: '1',
  YARN_ENABLE_TELEMETRY: '0',
  SCARF_ANALYTICS: 'false',
  DO_NOT_TRACK: '1',
};

/** npm and Vitest tell their children about the workspace, and an app must know nothing of it. */
const OF_THE_WORKSPACE =
  /^(?:npm_(?:package|lifecycle|config_(?:local_prefix|workspace|loglevel|user_agent))|VITEST|NODE_ENV$|NODE_PATH$|INIT_CWD$)/;

/** Runs a command to its end, as from a user's shell, and returns its standard output. */
export async function run(cwd: string, [command, ...args]: string[], env: Environment = {}): Promise<string> {
  const inherited = Object.entries(process.env).filter(([name]) => !OF_THE_WORKSPACE.test(name));
  const PATH = [`${cwd}/node_modules/.bin`, dirname(process.execPath), process.env.PATH].join(delimiter);
  const { stdout } = await promisify(execFile)(command!, args, {
    cwd,
    env: { ...Object.fromEntries(inherited), ...NO_USAGE_REPORTS, PATH, ...env },
    maxBuffer: 64_000_000,
  }).catch((error) => {
    throw new Error(`${command} ${args.join(' ')} failed:\n${error.stdout}${error.stderr || error.message}`);
  });
  return stdout;
}
