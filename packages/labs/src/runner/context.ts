import { type AppName, launchCopy } from '../copies/copy.js';
import { connectToInspector, startInspector } from '../evidence/inspector.js';
import type { LabContext, LabStack, Size, Wire } from '../lab.js';
import { sendLoad } from '../load/load.js';
import type { Variant } from '../protocol.js';
import { appSourceDir } from '../repository.js';

export interface ContextOptions {
  stack: LabStack;
  variant: Variant;
  step?: string;
  signal: AbortSignal;
  /** Present in a benchmark. */
  bench?: Partial<Size>;
  /** A build to launch in place of the checkout's. */
  scratch?: { app: AppName; dir: string };
  wire?: Wire;
}

/** Lends `work` a context, then stops all that it started. */
export async function withContext<T>(
  options: ContextOptions,
  work: (context: LabContext) => Promise<T>,
): Promise<T> {
  const { stack, variant, step, signal, bench, scratch, wire } = options;
  const cleanUps: (() => unknown)[] = [];

  const context: LabContext = {
    stack,
    variant,
    step,
    signal,
    wire,
    inspector: connectToInspector(stack.urls.inspector, signal),
    size(sizes) {
      if (!bench) return sizes.lab;
      const { requests = sizes.bench.requests, connections = sizes.bench.connections } = bench;
      return { requests, connections };
    },
    appDir: (app) => (app === scratch?.app ? scratch.dir : appSourceDir(app)),
    async startInspector(env = {}) {
      const inspector = await startInspector(env, signal);
      cleanUps.push(inspector.stop);
      return inspector;
    },
    async launch(copyOptions) {
      const copy = await launchCopy(copyOptions, { stack, signal, dir: context.appDir(copyOptions.app) });
      cleanUps.push(() => copy.stop('SIGKILL'));
      return copy;
    },
    load: (load) => sendLoad(load, signal),
    defer: (cleanUp) => void cleanUps.push(cleanUp),
  };

  try {
    return await work(context);
  } finally {
    for (const cleanUp of cleanUps.reverse()) {
      try {
        await cleanUp();
      } catch (error) {
        // The remaining clean-ups must still run, and this must not hide why `work` failed.
        process.emitWarning(`A lab's clean-up failed: ${String(error)}`);
      }
    }
  }
}
