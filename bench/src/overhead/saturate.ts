import { percentile } from '@spanlab/labs';
import autocannon from 'autocannon';

export interface Throughput {
  rps: number;
  /** Milliseconds. */
  p99: number;
}

/**
 * Sends one fixed request as fast as the app answers. The labs' load builds each request anew, which would
 * make the generator the bottleneck of a route this cheap.
 */
export async function saturate(
  url: string,
  { requests, connections }: { requests: number; connections: number },
  signal: AbortSignal,
): Promise<Throughput> {
  signal.throwIfAborted();
  const times: number[] = [];
  const startedAt = performance.now();
  let endedAt = startedAt;

  const { promise, resolve, reject } = Promise.withResolvers<unknown>();
  const cannon = autocannon(
    { url, amount: requests, connections: Math.min(connections, requests), timeout: 60, sampleInt: 25 },
    (error, result) => (error ? reject(error) : resolve(result)),
  );
  cannon.on('response', (_client, status, _bytes, milliseconds) => {
    endedAt = performance.now();
    if (status === 200) times.push(milliseconds);
  });
  const stop = (): void => cannon.stop();
  cannon.on('reqError', stop);
  signal.addEventListener('abort', stop);
  await promise.finally(() => signal.removeEventListener('abort', stop));
  signal.throwIfAborted();

  if (times.length !== requests) {
    throw new Error(
      `Only ${times.length} of ${requests} requests to ${url} succeeded, so the round is void.`,
    );
  }
  return { rps: (requests * 1000) / (endedAt - startedAt), p99: percentile(times, 99) };
}
