import { startApp, type SharedOptions } from './app-process.js';
import { ROUTES } from './app/protocol.js';
import { get } from './pace.js';
import type { Plan } from './plan.js';
import { startReceiver, type Receiver } from './receiver/receiver.js';
import { SETUPS, type SetupId } from './setups.js';

export interface Start {
  /** Until the app listens. */
  milliseconds: number;
  cpuMilliseconds: number;
  /** Until it has also answered one request and exported its spans and metrics: shows work that was deferred. */
  firstExportCpuMilliseconds: number;
}

/** What these add is small beside the noise of one start, and a target divides one by another. */
const STARTED_MOST: SetupId[] = ['none', 'ours', 'baseline', 'datadog'];

/** Starts each set-up several times, one process at a time. The nth starts of all set-ups are neighbours in time. */
export async function measureStarts(
  { starts }: Plan,
  setups: SetupId[],
  options: SharedOptions,
): Promise<Map<SetupId, Start[]>> {
  await using receiver = await startReceiver();
  const results = new Map(setups.map((setup) => [setup, [] as Start[]]));
  for (let pass = 0; pass < starts.most; pass++) {
    const due = setups.filter((setup) => pass < starts.least || STARTED_MOST.includes(setup));
    for (const setup of pass % 2 === 0 ? due : due.toReversed()) {
      results.get(setup)?.push(await measureStart(setup, receiver, options));
    }
  }
  return results;
}

async function measureStart(id: SetupId, receiver: Receiver, options: SharedOptions): Promise<Start> {
  const setup = SETUPS[id];
  await using app = await startApp({ ...options, setup, receiverPort: receiver.port });
  await get(app.url + ROUTES[options.databaseUrl ? 'database' : 'plain'].path, options.signal);
  const { cpuMicroseconds } = await app.ask('flush');
  const { kinds } = await receiver.count();
  if (id !== 'none' && !setup.samples && !(kinds.request && kinds.inner)) {
    throw new Error(`"${setup.label}" did not export the spans of its first request, so the run is void.`);
  }
  return {
    milliseconds: app.startup.milliseconds,
    cpuMilliseconds: app.startup.cpuMicroseconds / 1000,
    firstExportCpuMilliseconds: cpuMicroseconds / 1000,
  };
}
