import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import type { Counts } from './count.js';
import type { Arrived } from './decode.js';
import type { ReceiverCommand } from './thread.js';

export interface Receiver extends AsyncDisposable {
  port: number;
  /** While it is down it resets every connection. */
  setDown(down: boolean): Promise<void>;
  /** Counts what has arrived since the last call. */
  count(): Promise<Counts>;
  /** The same, span by span. */
  read(): Promise<Arrived>;
}

/** Takes OTLP, Sentry and Datadog uploads. It has its own thread, so the load generator cannot delay its answers. */
export async function startReceiver(): Promise<Receiver> {
  const worker = new Worker(new URL('./thread.js', import.meta.url));
  const [port] = (await once(worker, 'message')) as [number];

  async function ask<T>(command: ReceiverCommand): Promise<T> {
    worker.postMessage(command);
    return (await once(worker, 'message'))[0] as T;
  }

  return {
    port,
    setDown: (down) => ask(down ? 'go-down' : 'come-up'),
    count: () => ask('count'),
    read: () => ask('read'),
    [Symbol.asyncDispose]: () => worker[Symbol.asyncDispose](),
  };
}
