import { Agent, get as httpGet } from 'node:http';
import { setTimeout as pause } from 'node:timers/promises';
import { percentile } from '@spanlab/labs';

export interface Latency {
  /** Requests a second that were offered. */
  rate: number;
  /** Milliseconds. */
  p50: number;
  p99: number;
}

/**
 * Sends requests at a steady rate, without waiting for answers. So a pause in the app delays every request that
 * arrives during it, as it would in production.
 */
export async function pace(
  url: string,
  { requests, rate }: { requests: number; rate: number },
  signal: AbortSignal,
): Promise<Latency> {
  const agent = new Agent({ keepAlive: true, maxSockets: 256 });
  const startedAt = performance.now();
  const answers: Promise<number>[] = [];
  try {
    for (let index = 0; index < requests; index++) {
      const wait = startedAt + (index * 1000) / rate - performance.now();
      if (wait > 0) await pause(wait, undefined, { signal });
      const sentAt = performance.now();
      const answer = get(url, signal, agent).then(() => performance.now() - sentAt);
      answer.catch(() => undefined); // Thrown below, once all are sent.
      answers.push(answer);
    }
    const times = await Promise.all(answers);
    return { rate, p50: percentile(times, 50), p99: percentile(times, 99) };
  } finally {
    agent.destroy();
  }
}

/** Sends one request, by default on a connection of its own, and waits for the whole answer. */
export function get(url: string, signal: AbortSignal, agent: Agent | false = false): Promise<void> {
  return new Promise((resolve, reject) => {
    const deadline = AbortSignal.any([signal, AbortSignal.timeout(60_000)]);
    httpGet(url, { agent, signal: deadline }, (response) => {
      const { statusCode } = response.resume().on('error', reject).on('end', resolve);
      if (statusCode !== 200) reject(new Error(`${url} answered ${statusCode}, so the run is void.`));
    }).on('error', reject);
  });
}
