// A self-hosted Next runs edge code in a sandbox inside its Node process. Sharing the Node side's state gives
// that code the same exporters, sampler, redaction, metrics, Sentry scope and flush on exit.

type Globals = Record<string | symbol, unknown>;

const SHARED = [Symbol.for('spanlab.telemetry'), Symbol.for('opentelemetry.js.api.1'), '__SENTRY__'];

/** `performance` is the one object that Next passes into the sandbox as it is. */
const meetingPoint = performance as unknown as Record<symbol, Globals | undefined>;
const HOST = Symbol.for('spanlab.telemetry.host');

/** On the Node side, once everything has started. */
export function offerToSandbox(): void {
  const globals = globalThis as Globals;
  meetingPoint[HOST] = Object.fromEntries(
    SHARED.filter((key) => globals[key]).map((key) => [key, globals[key]]),
  );
}

/** In the sandbox. Returns false on an edge platform, which has no Node side. */
export function joinHost(): boolean {
  Object.assign(globalThis, meetingPoint[HOST]);
  return HOST in meetingPoint;
}
