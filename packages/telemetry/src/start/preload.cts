// CommonJS, and imports nothing that could fail to load: that could not be caught, and would stop the app.
import { nodeRefusal } from '../node-version.cjs';

type Start = typeof import('./start.js');

/** Starts telemetry. Whatever goes wrong while loading it, one line says so and the app starts. */
export function preload(): void {
  try {
    const refusal = nodeRefusal();
    if (refusal) return console.error(`[telemetry] ${refusal}`);
    // `--require` also runs on the thread of Node's module hooks, where no app code does.
    if (process.getBuiltinModule('node:worker_threads').isInternalThread) return;
    load().startTelemetry();
  } catch (error) {
    const [reason] = String((error as Error | undefined)?.message ?? error).split('\n');
    console.error(
      `[telemetry] @spanlab/telemetry could not load, so the app runs without it: ${reason}. Reinstall the app's dependencies.`,
    );
  }
}

function load(): Start {
  try {
    return require('./start.js');
  } catch (error) {
    // Jest cannot `require` an ES module, nor can a Node that was told not to. Bundlers do not follow this form.
    try {
      return module.require('../cjs/start/start.js');
    } catch {
      throw error;
    }
  }
}
