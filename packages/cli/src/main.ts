import { readFileSync } from 'node:fs';

const HELP = `Usage: spanlab <command> [options]

Commands:
  start                  Run the marketplace and the workshop, with their databases
  reset                  Delete the data and logs that "start" keeps
  lab [ID...|--all]      Compare a lab's broken and fixed versions; with no id, list the labs
  doctor -- COMMAND...   Run a command, such as your tests, and judge its traces
  doctor FILE...|URL     Say what is wrong in traces, and how to fix it
  doctor --setup [DIR]   Check a project's packages and OTEL_* settings
  help [COMMAND]         Show a command's options
  version                Show the version

Outside a checkout, start, reset and lab work on an editable copy that they create in ./spanlab.`;

interface Command {
  /** Resolves to the exit code. */
  run(args: string[]): Promise<number>;
}

// Loaded on demand, so that the doctor starts quickly and works where the rest is not installed.
const COMMANDS = new Map<string, () => Promise<Command>>([
  ['start', () => import('./start/command.js')],
  ['reset', () => import('./reset/command.js')],
  ['lab', () => import('./lab/command.js')],
  ['doctor', () => import('./doctor/command.js')],
]);

function version(): string {
  const manifest = readFileSync(new URL('../package.json', import.meta.url), 'utf8');
  return (JSON.parse(manifest) as { version: string }).version;
}

async function main([name = 'help', ...args]: string[]): Promise<number> {
  if (['help', '--help', '-h'].includes(name)) {
    if (args[0] && COMMANDS.has(args[0])) return main([args[0], '--help']);
    console.log(HELP);
    return 0;
  }
  if (['version', '--version', '-v', '-V'].includes(name)) {
    console.log(version());
    return 0;
  }
  const load = COMMANDS.get(name);
  if (load) return (await load()).run(args);
  console.error(
    `There is no command ${JSON.stringify(name)}. Choose from ${[...COMMANDS.keys()].join(', ')}, or see "spanlab help".`,
  );
  return 2;
}

// A reader that left, as `head` does, or a closed terminal is no reason to abandon an orderly stop.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE' && error.code !== 'EIO') throw error;
  });
}
process.exitCode = await main(process.argv.slice(2));
