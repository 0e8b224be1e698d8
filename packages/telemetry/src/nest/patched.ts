const PATCHED = Symbol.for('spanlab.telemetry.watched');

/** True once for each object. The loader, the module and a second copy of this package can all reach one class. */
export function isFirstPatch(target: object): boolean {
  if (Object.hasOwn(target, PATCHED)) return false;
  Object.defineProperty(target, PATCHED, { value: true });
  return true;
}
