import { once } from 'node:events';
import { startStack, type Stack } from '@spanlab/stack';
import { Command, Option } from 'commander';
import { runStackCommand } from '../stack-command.js';
import { banner } from './banner.js';
import { checkMachine } from './check.js';
import { reloadOnEdit } from './reload.js';
import { restarter } from './restart.js';

interface Options {
  backends?: boolean;
  share?: boolean;
  dev?: boolean;
  check?: boolean;
}

const SETTINGS = `
Settings:
  SPANLAB_WEB_PORT        Moves a port; likewise GATEWAY, ORDERS, LEADERBOARD, PARTNERS, INSPECTOR, WORKSHOP
  SPANLAB_DIR             Where data and logs go (default: .spanlab)
  DATABASE_URL            A PostgreSQL of yours, in place of the embedded one
  MONGODB_URI             A MongoDB of yours, in place of one started here
  SPANLAB_MONGO_SOURCE    Where mongod comes from: path, conda or vendor (default: the first that works)`;

export function run(args: string[]): Promise<number> {
  const command = new Command('spanlab start')
    .description('Run the marketplace and the workshop, with their databases, until Ctrl-C.')
    .option('--backends', 'also run Jaeger, Prometheus, Alertmanager and VictoriaLogs')
    .option('--share', 'let other machines on the network reach web and the gateway')
    .option('--dev', 'rebuild and restart what you edit')
    .addOption(
      new Option(
        '--check',
        'download everything needed to work offline, and test that the stack starts',
      ).conflicts(['share', 'dev']),
    )
    .addHelpText('after', SETTINGS);
  return runStackCommand(command, args, () => {
    const { check, ...options } = command.opts<Options>();
    return check ? checkMachine(options, stopRequest()) : serve(options);
  });
}

async function serve(options: Options): Promise<number> {
  const began = performance.now();
  const signal = stopRequest();
  const stopRequested = once(signal, 'abort');
  const starting: Promise<Stack> = startStack({
    ...options,
    signal,
    onProgress: (message) => console.error(`  ${message}`),
    onCrash: restarter(() => starting, signal),
  });
  const stack = await starting.catch((error: unknown) => {
    if (!signal.aborted) throw error;
  });
  if (!stack) return 130;

  try {
    console.log(banner(stack, options.share ?? false, (performance.now() - began) / 1000));
    await (options.dev ? reloadOnEdit(stack, signal) : stopRequested);
  } finally {
    await stack.stop();
  }
  console.error('Stopped. The data is kept.');
  return 0;
}

/** One Ctrl-C arrives several times, from the terminal and through npm. So a repeat changes nothing. */
function stopRequest(): AbortSignal {
  const controller = new AbortController();
  controller.signal.addEventListener('abort', () => console.error('\nStopping…'));
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(name, () => controller.abort());
  return controller.signal;
}
