import { compiledFile, isYaml, sourceFile } from '../catalogue/files.js';
import { builtFileOf } from '../compile/imports.js';
import { launchCopy } from '../copies/copy.js';
import { connectToInspector, startInspector } from '../copies/inspector.js';
import type { Lab, LabContext, LabStack, Size, Wire } from '../lab.js';
import { sendLoad } from '../load/load.js';
import type { Variant } from '../protocol.js';

export interface ContextOptions {
  stack: LabStack;
  variant: Variant;
  step?: string;
  signal: AbortSignal;
  /** Present in a benchmark. */
  bench?: Partial<Size>;
  /** Present in a check: the compiled edit, which is then the broken side, and how to start a copy that runs it. */
  edit?: { file: string; launch: typeof launchCopy };
  wire?: Wire;
}

function runnableFileOf(lab: Lab, variant: Variant): string {
  const source = sourceFile(lab, variant);
  return isYaml(lab) ? source : (builtFileOf(source) ?? source);
}

/** Lends `work` a context, then stops all that it started. */
export async function withContext<T>(
  lab: Lab,
  options: ContextOptions,
  work: (context: LabContext) => Promise<T>,
): Promise<T> {
  const { stack, variant, step, signal, bench, edit, wire } = options;
  const labId = lab.id;
  const cleanUps: (() => unknown)[] = [];

  const edited = variant === 'broken' ? edit : undefined;

  const context: LabContext = {
    labId,
    checking: edit !== undefined,
    stack,
    variant,
    step,
    signal,
    wire,
    inspector: connectToInspector(stack.urls.inspector, signal),
    size(sizes) {
      if (!bench) return (edit && sizes.check) ?? sizes.lab;
      const { requests = sizes.bench.requests, connections = sizes.bench.connections } = bench;
      return { requests, connections };
    },
    file: (name) => compiledFile(labId, name),
    sideFile: edited?.file ?? (step ? compiledFile(labId, `steps/${step}`) : runnableFileOf(lab, variant)),
    async startInspector(env = {}) {
      const inspector = await startInspector(env, signal);
      cleanUps.push(inspector.stop);
      return inspector;
    },
    async launch(copyOptions) {
      const copy = await (edited?.launch ?? launchCopy)(copyOptions, context);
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
