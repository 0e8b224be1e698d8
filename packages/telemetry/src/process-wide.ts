/**
 * One value for the whole process. A bundler can load this package twice, once in the preload and once
 * in the bundle, and both copies must see the same state.
 */
export function processWide<T>(name: string, create: () => T): T {
  const registry = globalThis as Record<symbol, unknown>;
  return (registry[Symbol.for(`spanlab.telemetry.${name}`)] ??= create()) as T;
}
