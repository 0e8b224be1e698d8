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
