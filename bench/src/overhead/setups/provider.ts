interface Registry {
  trace: { getDelegate(): { forceFlush(): Promise<unknown> } };
}

/** Flushes the registered tracer provider. It reads the API's global, which all copies of the API share. */
export function sendSpans(): Promise<unknown> {
  const registry = Reflect.get(globalThis, Symbol.for('opentelemetry.js.api.1')) as Registry;
  return registry.trace.getDelegate().forceFlush();
}
