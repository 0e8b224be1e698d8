type Method = (this: object, ...args: never[]) => unknown;

/** Replaces a method, unseen by `Object.keys`. An inherited one is looked up at each call, so later patches still apply. */
export function wrapMethod<Fn extends Method>(
  holder: object,
  name: string,
  wrap: (original: Fn) => Fn,
): void {
  const parent = Object.getPrototypeOf(holder) as Record<string, Method>;
  const original = Object.hasOwn(holder, name)
    ? (holder as Record<string, Method>)[name]
    : function (this: object, ...args: never[]): unknown {
        return parent[name]?.apply(this, args);
      };
  Object.defineProperty(holder, name, { value: wrap(original as Fn), configurable: true, writable: true });
}
