/**
 * One value for the whole process. A bundler can load this package twice, once in the preload and once
 * in the bundle, and both copies must see the same state.
 */
export function processWide<T>(name: string, create: () => T): T {
  const realm = globalThis as Record<symbol, Record<string, unknown> | undefined>;
  const state = (realm[Symbol.for('spanlab.telemetry')] ??= {});
  return (state[name] ??= create()) as T;
}
