const MOST_DEPTH = 8;
const MOST_NODES = 200;

/** A filter or pipeline as JSON with `?` for every value, so that calls of one shape read the same. */
export function mongoShape(query: unknown): string {
  let room = MOST_NODES;

  function shape(value: unknown, depth: number): unknown {
    if (depth > MOST_DEPTH || room-- <= 0) return '?';
    if (Array.isArray(value)) {
      return isDocument(value[0]) ? value.slice(0, room).map((item) => shape(item, depth + 1)) : ['?'];
    }
    if (!isDocument(value)) return '?';
    const fields = Object.entries(value).slice(0, room);
    return Object.fromEntries(fields.map(([key, item]) => [key, shape(item, depth + 1)]));
  }

  return JSON.stringify(shape(query, 0));
}

/** Not an ObjectId, a date or a regular expression. */
function isDocument(value: unknown): value is object {
  if (typeof value !== 'object' || value === null) return false;
  const prototype = Object.getPrototypeOf(value) as unknown;
  return prototype === Object.prototype || prototype === null;
}
