const MAX_NAMES = 200;
const MAX_NAME_LENGTH = 200;
const OTHER = '(other)';

/** Counts by a name that a sender chose, and so bounds the names: the rest are counted as "(other)". */
export class Tally {
  readonly #counts = new Map<string, number>();
  total = 0;

  add(name: string): void {
    const fits = this.#counts.has(name) || (this.#counts.size < MAX_NAMES && name.length <= MAX_NAME_LENGTH);
    const key = fits ? name : OTHER;
    this.#counts.set(key, (this.#counts.get(key) ?? 0) + 1);
    this.total++;
  }

  byName(): Record<string, number> {
    return Object.fromEntries(this.#counts);
  }
}
