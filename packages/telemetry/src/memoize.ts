/** Remembers results by their text. It starts again when full, and never keeps a long text. */
export function memoize<T>(compute: (text: string) => T, most: number, longest: number): (text: string) => T {
  const known = new Map<string, T>();
  return (text) => {
    if (text.length > longest) return compute(text);
    let result = known.get(text);
    if (result === undefined) {
      if (known.size >= most) known.clear();
      known.set(text, (result = compute(text)));
    }
    return result;
  };
}

interface Branch<T> {
  next?: Map<unknown, Branch<T>>;
  result?: T;
}

/** Remembers results by all their arguments, which must be short and of a fixed number. It starts again when full. */
export function memoizeByAll<Args extends unknown[], T extends object>(
  compute: (...args: Args) => T,
  most: number,
): (...args: Args) => T {
  let root: Branch<T> = {};
  let size = 0;
  return (...args) => {
    if (size >= most) [root, size] = [{}, 0];
    let branch = root;
    for (const arg of args) {
      let next = branch.next?.get(arg);
      if (!next) (branch.next ??= new Map()).set(arg, (next = { next: undefined, result: undefined }));
      branch = next;
    }
    if (branch.result) return branch.result;
    size++;
    return (branch.result = compute(...args));
  };
}
