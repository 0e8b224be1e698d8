/** Sorts in place. Spans mostly come in order, and seeing that costs far less than `sort` does on a short list. */
export function sort<T>(items: T[], compare: (a: T, b: T) => number): T[] {
  for (let index = 1; index < items.length; index++) {
    if (compare(items[index - 1] as T, items[index] as T) > 0) return items.sort(compare);
  }
  return items;
}
