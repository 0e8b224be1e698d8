import { spawnChild, type Child, type ChildOptions } from './child.js';

/** A server that can be killed and started again, on the same port and data. */
export interface Service {
  readonly pid: number | undefined;
  /** Sends a signal and waits for the exit. SIGSTOP and SIGCONT return at once. */
  kill(signal: NodeJS.Signals): Promise<void>;
  restart(): Promise<void>;
  stop(): Promise<void>;
}

export interface Supervision {
  signal?: AbortSignal;
  /** The process ended, and nobody here asked for that. */
  onCrash?: () => void;
}

interface ServiceOptions extends ChildOptions, Supervision {
  isReady: () => unknown;
  readyTimeoutMs?: number;
}

export async function startService({
  isReady,
  readyTimeoutMs,
  signal,
  onCrash,
  ...options
}: ServiceOptions): Promise<Service> {
  const stopping = new AbortController();
  let child: Child | undefined;
  let wanted: Child | undefined;
  let lastRestart: Promise<unknown> = Promise.resolve();

  async function launch(abandon: AbortSignal | undefined): Promise<void> {
    abandon?.throwIfAborted();
    const started = (child = spawnChild(options));
    await started.ready(isReady, { signal: abandon, timeoutMs: readyTimeoutMs });
    wanted = started;
    void started.exited.then(() => wanted === started && onCrash?.());
  }

  async function end(): Promise<void> {
    wanted = undefined;
    await child?.stop();
  }

  await launch(signal);
  return {
    get pid() {
      return child?.pid;
    },
    async kill(name) {
      child?.signal(name);
      if (name === 'SIGSTOP' || name === 'SIGCONT') return;
      wanted = undefined;
      await child?.exited;
    },
    restart() {
      const restarted = lastRestart.then(end).then(() => launch(stopping.signal));
      lastRestart = restarted.catch(() => undefined);
      return restarted;
    },
    async stop() {
      stopping.abort();
      await lastRestart;
      await end();
    },
  };
}
