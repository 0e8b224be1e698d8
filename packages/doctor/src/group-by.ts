/** As `Map.groupBy`, which Node 20 lacks. */
export function groupBy<T, K>(items: Iterable<T>, keyOf: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  let lastKey: K | undefined;
  let group: T[] | undefined;
  for (const item of items) {
    const key = keyOf(item);
    // Neighbours mostly share a key, and comparing two ids is cheaper than hashing one.
    if (!group || key !== lastKey) group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, (group = [item]));
    lastKey = key;
  }
  return groups;
}
