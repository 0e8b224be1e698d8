/** Where errors keep the errors that they wrap: the language's own places, then those of well-known libraries. */
const WRAPPED = [
  'cause',
  'errors',
  'suppressed',
  'error',
  'originalError',
  'original',
  'driverError',
  'innerError',
  'inner',
  'aggregateErrors',
];
const MOST_PARTS = 16;

export interface Part {
  error: unknown;
  /** The property of its wrapper that holds it, such as `cause` or `errors[2]`. */
  via: string;
  depth: number;
}

/** The errors that this one wraps directly. A getter that throws hides its part and no more. */
export function wrappedIn(wrapper: unknown): [via: string, error: unknown][] {
  if (typeof wrapper !== 'object' || wrapper === null) return [];
  return WRAPPED.flatMap((name): [string, unknown][] => {
    try {
      const held = (wrapper as Record<string, unknown>)[name];
      // VError's `cause` is a method.
      const value: unknown = name === 'cause' && typeof held === 'function' ? held.call(wrapper) : held;
      const takesAnything =
        name === 'cause' || /^(?:Aggregate|Suppressed)Error$/.test(String((wrapper as Error).name));
      const parts: [string, unknown][] = Array.isArray(value)
        ? value.slice(0, 1000).map((item, at) => [`${name}[${at}]`, item])
        : [[name, value]];
      return parts.filter(([, part]) =>
        takesAnything ? part !== undefined : typeof (part as Error | null)?.stack === 'string',
      );
    } catch {
      return [];
    }
  });
}

/** Each error inside this one, once, in reading order. Past the limit the nearest are kept, and the rest counted. */
export function partsOf(error: unknown): { parts: Part[]; leftOut: number } {
  const children = new Map<Part, Part[]>();
  const root: Part = { error, via: '', depth: 0 };
  const found = [root];
  let leftOut = 0;
  for (const part of found) {
    const own: Part[] = [];
    children.set(part, own);
    for (const [via, inner] of wrappedIn(part.error)) {
      if (typeof inner === 'object' && found.some((known) => known.error === inner)) continue;
      if (found.length > MOST_PARTS) leftOut++;
      else found.push((own[own.length] = { error: inner, via, depth: part.depth + 1 }));
    }
  }
  const below = (part: Part): Part[] =>
    (children.get(part) ?? []).flatMap((child) => [child, ...below(child)]);
  return { parts: below(root), leftOut };
}
