/** Where a text lies in a ring. Positions only grow, so they also tell which text is older. */
export interface Extent {
  position: number;
  length: number;
}

/** One buffer, written round and round. It lies outside the JavaScript heap, so the collector never walks it. */
export class Ring {
  readonly #bytes: Buffer;
  /** The position of the next write. */
  head = 0;

  constructor(readonly capacity: number) {
    // Filling touches every page, so the process has its final size from the start.
    this.#bytes = Buffer.allocUnsafeSlow(capacity).fill(' ');
  }

  /** Whatever lies before this position has been overwritten. */
  get tail(): number {
    return this.head - this.capacity;
  }

  /** `length` is the text's size in UTF-8, and at most the capacity. */
  write(text: string, length: number): Extent {
    const room = this.capacity - (this.head % this.capacity);
    if (length > room) this.head += room;
    const position = this.head;
    this.head += this.#bytes.write(text, position % this.capacity, length);
    return { position, length };
  }

  read({ position, length }: Extent): string {
    const start = position % this.capacity;
    return this.#bytes.toString('utf8', start, start + length);
  }
}
