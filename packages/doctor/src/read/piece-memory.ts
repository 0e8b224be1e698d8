const SLOTS = 2 ** 14;

/** Remembers the values of pieces of one input by their bytes, and which piece followed which. */
export class PieceMemory {
  /** Of the piece that `guess` or `recall` last found. */
  value: unknown;
  readonly #view: DataView;
  readonly #starts = new Int32Array(SLOTS);
  readonly #lengths = new Int32Array(SLOTS);
  readonly #followers = new Int32Array(SLOTS);
  readonly #values = new Array<unknown>(SLOTS).fill(null);
  #last = 0;

  constructor(bytes: Uint8Array) {
    this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  /** The length of the piece that came next the last time, if it is at `start` again. Else 0. */
  guess(start: number): number {
    const slot = this.#followers[this.#last] ?? 0;
    const length = this.#lengths[slot] ?? 0;
    if (length === 0 || !this.#isAt(slot, start, length)) return 0;
    this.#last = slot;
    this.value = this.#values[slot];
    return length;
  }

  recall(hash: number, start: number, length: number): boolean {
    const slot = slotOf(hash);
    if (this.#lengths[slot] !== length || !this.#isAt(slot, start, length)) return false;
    this.#followers[this.#last] = slot;
    this.#last = slot;
    this.value = this.#values[slot];
    return true;
  }

  remember(hash: number, start: number, length: number, value: unknown): void {
    const slot = slotOf(hash);
    this.#starts[slot] = start;
    this.#lengths[slot] = length;
    this.#values[slot] = value;
  }

  #isAt(slot: number, start: number, length: number): boolean {
    const view = this.#view;
    const known = this.#starts[slot] ?? 0;
    if (length < 4 || start + length > view.byteLength) return false;
    const tail = length - 4;
    for (let at = 0; at < tail; at += 4) {
      if (view.getInt32(known + at, true) !== view.getInt32(start + at, true)) return false;
    }
    return view.getInt32(known + tail, true) === view.getInt32(start + tail, true);
  }
}

function slotOf(hash: number): number {
  return (hash ^ (hash >>> 14)) & (SLOTS - 1);
}
