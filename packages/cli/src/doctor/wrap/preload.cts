// Runs first in every Node process under `spanlab doctor --`, and gives it telemetry unless it brings its own.
import diagnostics from 'node:diagnostics_channel';
import { existsSync, realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';

const REGISTER = '@spanlab/telemetry/register';
const PACKAGE_MANAGER = /[\\/](?:npm|npx|pnpm|pnpx|yarn|corepack)(?:-cli|-prefix|-[\d.]+)?(?:\.[cm]?js)?$/;
const SDKS = [
  ...['sdk-node', 'sdk-trace', 'sdk-trace-base', 'sdk-trace-node'].map((name) => `@opentelemetry/${name}`),
  ...['@vercel/otel', '@spanlab/telemetry', 'dd-trace'],
];
const SDK_FLAG = /opentelemetry|dd-trace|@sentry\/|@spanlab\/telemetry/;
/** The first that a program does on the network, by which time an SDK of its own has started. */
const FIRST_USES = ['tracing:net.server.listen:asyncEnd', 'net.client.socket', 'undici:request:create'];

const entry = resolve(process.argv[1] ?? 'index.js');
const app = createRequire(existsSync(entry) ? realpathSync(entry) : entry);

function isInstalled(name: string): boolean {
  const folders = [app, createRequire(resolve('index.js'))].flatMap((from) => from.resolve.paths(name) ?? []);
  return folders.some((folder) => existsSync(join(folder, name, 'package.json')));
}

function hasTracing(): boolean {
  const api = Reflect.get(globalThis, Symbol.for('opentelemetry.js.api.1')) as
    { trace?: unknown } | undefined;
  return api?.trace !== undefined || '_ddtrace' in globalThis;
}

/** The app's own copy shares its state with the app's imports. An installed doctor has one beside this file. */
function startTelemetry(): void {
  const bundled = join(__dirname, 'telemetry/register.cjs');
  let file: string;
  try {
    file = app.resolve(REGISTER);
  } catch {
    file = existsSync(bundled) ? bundled : createRequire(__filename).resolve(REGISTER);
  }
  app(file);
}

function startAtFirstUse(): void {
  const channels = FIRST_USES.map((name) => diagnostics.channel(name));
  let isDecided = false;
  function decide(): void {
    if (isDecided) return;
    isDecided = true;
    if (!hasTracing()) startTelemetry();
  }
  for (const channel of channels) channel.subscribe(decide);
}

if (!PACKAGE_MANAGER.test(entry) && !hasTracing()) {
  // Installed is not started: many projects start their SDK in production alone.
  if (SDK_FLAG.test(process.execArgv.join(' ') + process.env.NODE_OPTIONS) || SDKS.some(isInstalled))
    startAtFirstUse();
  else startTelemetry();
}
