import { startStack } from '@spanlab/stack';
import { playTraffic } from '@spanlab/traffic';
import type { BenchOptions, BenchSection } from '../section.js';
import { sampleMemory } from './memory.js';
import { report } from './report.js';
import { accountForSpans, traceFollower } from './spans.js';

const JOURNEYS_A_MINUTE = 300;

/** Plays mixed traffic against a whole private stack, and watches its answers, spans and memory. */
export async function run(options: BenchOptions): Promise<BenchSection> {
  const { seconds = 600, players = 500, items = 200_000, connections = 32, signal, progress } = options;
  const crashes: string[] = [];
  const stack = await startStack({
    freePorts: true,
    seed: { players, items },
    signal,
    onCrash: (name) => crashes.push(name),
  });
  const began = performance.now();
  let requests = 0;
  const ticker = setInterval(() => {
    progress(`Soak: ${Math.round((performance.now() - began) / 1000)} of ${seconds} s, ${requests} requests`);
  }, 30_000);

  try {
    progress(`Soak: ${seconds} s of mixed traffic`);
    const end = new AbortController();
    setTimeout(() => end.abort(), seconds * 1000).unref();
    const until = AbortSignal.any([signal, end.signal]);
    const follower = traceFollower(stack.urls.inspector, signal);
    const [memory, traffic] = await Promise.all([
      sampleMemory(stack, seconds, until),
      playTraffic({
        gatewayUrl: stack.urls.gateway,
        webUrl: stack.urls.web,
        perMinute: JOURNEYS_A_MINUTE,
        maxInFlight: connections,
        signal: until,
        onExchange({ method, path, status, ms, traceId }) {
          if (status >= 500)
            progress(`Soak: ${method} ${path} answered ${status} after ${Math.round(ms)} ms`);
          requests++;
          follower.follow(traceId);
        },
      }),
    ]).finally(() => end.abort());
    const followed = await follower.finish();
    const spans = await accountForSpans(stack.urls.inspector, signal);
    return report({ seconds, players, items, traffic, crashes, spans, followed, memory });
  } finally {
    clearInterval(ticker);
    await stack.stop();
  }
}
