import { sendSpans as flushProvider } from './provider.js';

interface State {
  running: { pipeline: { sendSpans?(): Promise<unknown> } };
}

/** Sends spans alone, as the peers do. Our provider's flush also exports metrics, which is all that a baseline may offer. */
export function sendSpans(): Promise<unknown> {
  const { running } = Reflect.get(globalThis, Symbol.for('spanlab.telemetry')) as State;
  return running.pipeline.sendSpans?.() ?? flushProvider();
}
