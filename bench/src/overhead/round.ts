import { withApp, type AppOptions } from './app-process.js';
import { ROUTES } from './app/protocol.js';
import type { MeasuredRoute, Plan } from './plan.js';
import type { Receiver } from './receiver/receiver.js';
import { saturate, type Throughput } from './saturate.js';
import type { SetupId } from './setups.js';

export interface RouteSample extends Throughput {
  cpuMicroseconds: number;
  rssMegabytes: number;
  spansPerRequest: number;
  /** Of the request span and the inner span of every request, the warm-up's too. */
  deliveredPercent: number;
}

/** One set-up in one round. */
export interface Sample {
  setup: SetupId;
  round: number;
  startupMilliseconds: number;
  startupCpuMilliseconds: number;
  routes: Partial<Record<MeasuredRoute, RouteSample>>;
}

/** Starts a new process, loads each route in turn, flushes, and counts what arrived. */
export async function takeSample(
  plan: Plan,
  round: number,
  options: AppOptions,
  receiver: Receiver,
): Promise<Sample> {
  const { connections } = plan;
  const { startup, loads } = await withApp(options, async (app) => {
    const loads = [];
    for (const route of plan.routes) {
      const url = app.url + ROUTES[route.id].path;
      await saturate(url, { requests: route.warmUp, connections }, options.signal);
      const before = await app.ask('usage');
      const throughput = await saturate(url, { requests: route.requests, connections }, options.signal);
      loads.push({ route, throughput, before, after: await app.ask('usage') });
    }
    await app.ask('flush');
    return { startup: app.startup, loads };
  });

  const counts = await receiver.count();
  const routes: Sample['routes'] = {};
  for (const { route, throughput, before, after } of loads) {
    const { spans, spansPerTrace } = counts.routes[route.id];
    routes[route.id] = {
      ...throughput,
      cpuMicroseconds: (after.cpuMicroseconds - before.cpuMicroseconds) / route.requests,
      rssMegabytes: after.rssBytes / 2 ** 20,
      spansPerRequest: spansPerTrace,
      deliveredPercent: (100 * spans) / (2 * (route.warmUp + route.requests)),
    };
  }
  return {
    setup: options.setup,
    round,
    startupMilliseconds: startup.milliseconds,
    startupCpuMilliseconds: startup.cpuMicroseconds / 1000,
    routes,
  };
}
