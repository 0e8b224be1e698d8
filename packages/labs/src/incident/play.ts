// An incident runs in a shop of its own, with its own databases and inspector, so that it harms nobody's lab.
import { randomUUID } from 'node:crypto';
import path from 'node:path';
import { repositoryRoot } from '../catalogue/files.js';
import { scratchMongo, scratchPostgres } from '../check/databases.js';
import { startRelay } from '../check/relays.js';
import { compileOriginal } from '../compile/draft.js';
import { builtFileOf } from '../compile/imports.js';
import type { Copy, CopyOptions, Lab, LabContext, LabStack } from '../lab.js';
import { withContext } from '../runner/context.js';
import { playHabits, visitorOf } from './traffic.js';

export const INCIDENT_SERVICES = ['gateway', 'orders', 'leaderboard', 'partners'] as const;
type Service = (typeof INCIDENT_SERVICES)[number];

const PRELOADS = [
  '@spanlab/telemetry/register',
  path.join(repositoryRoot, 'packages/labs/dist/incident/preload.js'),
];
const HEAP_MB = 256;
const MOST_RESTARTS = 30;

const SETTINGS = {
  SEED_PLAYERS: '500',
  SEED_ITEMS: '10000',
  DELIVERY_WORKER: 'true',
  // The start-up log lists every route, and this one would send attendees looking for a drill.
  DRILLS: 'false',
  RATE_LIMIT_FREE: '100000',
  RATE_LIMIT_PRO: '100000',
  OTEL_METRIC_EXPORT_INTERVAL: '5000',
  OTEL_BSP_SCHEDULE_DELAY: '500',
  TELEMETRY_STALL_THRESHOLD_MS: '80',
};

export interface IncidentOptions {
  stack: LabStack;
  /** Ends the incident. */
  signal: AbortSignal;
  /** Where its telemetry goes. */
  inspector: CopyOptions['inspector'];
  onRunning(): void;
}

/** Runs the lab's original broken file under steady traffic. It resolves once the signal has fired and all has stopped. */
export async function playIncident(lab: Lab, options: IncidentOptions): Promise<void> {
  const { stack, signal, inspector, onRunning } = options;
  const { env, partnersEnv, heapMb = HEAP_MB, habits = [] } = lab.incident ?? {};
  await using draft = await compileOriginal(lab, true);
  const fault = {
    ...env,
    SPANLAB_REPLACED: builtFileOf(path.join(repositoryRoot, lab.standsFor ?? '')),
    SPANLAB_REPLACEMENT: draft.output,
  };

  await withContext(lab, { stack, signal, variant: 'broken' }, async (context) => {
    // Each is reached through a relay, so that all can start at once, and one can start again at another port.
    const urls = { ...stack.urls };
    const copies: Partial<Record<Service, Copy>> = {};
    for (const app of INCIDENT_SERVICES) urls[app] = (await startRelay(context, () => copies[app]?.url)).url;
    const shared = {
      ...SETTINGS,
      ...Object.fromEntries(INCIDENT_SERVICES.map((app) => [`${app.toUpperCase()}_URL`, urls[app]])),
      DATABASE_URL: await scratchPostgres(context),
      MONGODB_URI: await scratchMongo(context),
      SESSION_SECRET: randomUUID(),
    };

    const launches = INCIDENT_SERVICES.map((app) => {
      const usual = { ...shared, ...(app === 'partners' && partnersEnv) };
      const own = app === lab.app ? { heapMb, env: { ...usual, ...fault } } : { heapMb: HEAP_MB, env: usual };
      const copy = { app, inspector, preload: PRELOADS, withoutLabs: true, ...own };
      return keepRunning(context, copy, (running) => (copies[app] = running));
    });
    // If one fails, the others must have started before the context can stop them.
    await Promise.allSettled(launches);
    await Promise.all(launches);

    const visitor = await visitorOf({ stack: { ...stack, urls }, signal });
    onRunning();
    await playHabits(visitor, habits, signal);
  });
}

/** Resolves when the copy is ready. If it ends later, it is started again, as an orchestrator would. */
async function keepRunning(
  context: LabContext,
  options: CopyOptions,
  onStart: (copy: Copy) => void,
): Promise<void> {
  let isOver = false;
  let starting: Promise<Copy>;
  const start = async (restarts: number): Promise<void> => {
    const copy = await (starting = context.launch(options));
    onStart(copy);
    void copy.exited
      .then(() =>
        isOver || context.signal.aborted || restarts >= MOST_RESTARTS ? undefined : start(restarts + 1),
      )
      .catch((error: Error) => context.signal.aborted || process.emitWarning(error.message));
  };
  await start(0);
  context.defer(async () => {
    isOver = true;
    await (await starting.catch(() => undefined))?.stop('SIGKILL');
  });
}
