import { isUtf8 } from 'node:buffer';
import type { ByteSource } from './byte-source.js';
import { PieceMemory } from './piece-memory.js';

const QUOTE = 0x22;
const BACKSLASH = 0x5c;
const COMMA = 0x2c;
const COLON = 0x3a;
const SPACE = 0x20;
const ZERO = 0x30;
const OPEN_OBJECT = 0x7b;
const CLOSE_OBJECT = 0x7d;
const OPEN_LIST = 0x5b;
const CLOSE_LIST = 0x5d;
const END = -1;
const MAX_DEPTH = 64;
const WINDOW_BYTES = 16 * 2 ** 20;

/** The input ends inside a value. */
export class CutOff extends SyntaxError {}

/** Replaces each item of the lists that have this name, as soon as it is parsed. */
export interface Condenser {
  list: string;
  condense(item: unknown): unknown;
}

/**
 * Parses a stream of JSON values as `JSON.parse` would, but makes a text or a `{"key": …}` pair that recurs only
 * once. Traces are mostly repetition, and `JSON.parse` spends more on their objects than all the rules cost.
 * The values must not be changed. It throws for bad JSON, and for some that is merely odd, without saying why.
 * One text or pair may take a quarter of the window.
 */
export function* parseRepetitiveJson(
  source: ByteSource,
  condenser?: Condenser,
  windowBytes = WINDOW_BYTES,
): Iterable<unknown> {
  const parser = new Parser(source, condenser, Buffer.allocUnsafeSlow(windowBytes));
  do yield parser.value(0, '');
  while (!parser.isAtEnd());
}

class Parser {
  /** The part of the window that is filled. */
  #bytes: Buffer;
  #memory: PieceMemory;
  #at = 0;
  #hash = 0;
  /** A value that starts past this moves the window first. */
  #moveAt = -1;
  #hasAll = false;

  constructor(
    private readonly source: ByteSource,
    private readonly condenser: Condenser | undefined,
    private readonly window: Buffer,
  ) {
    this.#bytes = window.subarray(0, 0);
    this.#memory = new PieceMemory(this.#bytes);
    this.#move();
    if (this.#bytes.toString('hex', 0, 3) === 'efbbbf') this.#at = 3;
  }

  isAtEnd(): boolean {
    return this.peek() === END && (this.#hasAll || this.#refuse());
  }

  #move(): void {
    const kept = this.#bytes.copy(this.window, 0, this.#at);
    const length = kept + this.source(this.window.subarray(kept));
    this.#hasAll = length < this.window.length;
    this.#bytes = this.window.subarray(0, length);
    this.#memory = new PieceMemory(this.#bytes);
    this.#at = 0;
    this.#moveAt = this.#hasAll ? length : length - (length >> 2);
  }

  #refuse(): never {
    throw this.#hasAll && this.#at >= this.#bytes.length
      ? new CutOff()
      : new SyntaxError('Not JSON of the usual kind');
  }

  /** The next byte that is not white space. */
  peek(): number {
    for (; this.#at < this.#bytes.length; this.#at++) {
      const byte = this.#bytes[this.#at] as number;
      if (byte > SPACE || (byte !== SPACE && byte !== 0x0a && byte !== 0x0d && byte !== 0x09)) return byte;
    }
    return END;
  }

  value(depth: number, name: string): unknown {
    if (depth > MAX_DEPTH) this.#refuse();
    if (this.#at > this.#moveAt && !this.#hasAll) this.#move();
    const first = this.peek();
    if (first === QUOTE) return this.#text();
    if (first === OPEN_OBJECT) return this.#guessed() ? this.#memory.value : this.#object(depth);
    return first === OPEN_LIST ? this.#list(depth, name) : this.#numberOrWord();
  }

  #take(byte: number): boolean {
    if (this.peek() !== byte) return false;
    this.#at++;
    return true;
  }

  #guessed(): boolean {
    const length = this.#memory.guess(this.#at);
    this.#at += length;
    return length > 0;
  }

  #list(depth: number, name: string): unknown[] {
    this.#at++;
    if (this.#take(CLOSE_LIST)) return [];
    const condenser = name === this.condenser?.list ? this.condenser : undefined;
    const list: unknown[] = [];
    do {
      const item = this.value(depth + 1, '');
      list.push(condenser ? condenser.condense(item) : item);
    } while (this.#take(COMMA));
    return this.#take(CLOSE_LIST) ? list : this.#refuse();
  }

  #object(depth: number): unknown {
    const start = this.#at++;
    const object: Record<string, unknown> = {};
    if (this.#take(CLOSE_OBJECT)) return object;
    if (this.#startsPair()) return this.#pair(start);
    do {
      const name = this.peek() === QUOTE ? this.#text() : this.#refuse();
      if (name === '__proto__' || !this.#take(COLON)) this.#refuse();
      object[name] = this.value(depth + 1, name);
    } while (this.#take(COMMA));
    return this.#take(CLOSE_OBJECT) ? object : this.#refuse();
  }

  /** Whether the first name starts with "ke". A wrong yes costs only time. */
  #startsPair(): boolean {
    return this.#bytes[this.#at + 1] === 0x6b && this.#bytes[this.#at + 2] === 0x65;
  }

  /** Only finds the end. `JSON.parse` checks the rest. */
  #pair(start: number): unknown {
    this.#hash = 0;
    for (let open = 1; open > 0;) {
      const byte = this.#bytes[this.#at] ?? this.#refuse();
      if (byte === QUOTE) this.#passText();
      else this.#at++;
      if (byte === OPEN_OBJECT) open++;
      else if (byte === CLOSE_OBJECT) open--;
    }
    return this.#piece(start, false);
  }

  #text(): string {
    if (this.#guessed()) return this.#memory.value as string;
    const start = this.#at;
    this.#hash = 0;
    return this.#piece(start, this.#passText()) as string;
  }

  #numberOrWord(): unknown {
    const start = this.#at;
    let byte = this.#bytes[start] ?? END;
    const digit = byte - ZERO;
    while (byte > SPACE && byte !== COMMA && byte !== CLOSE_OBJECT && byte !== CLOSE_LIST)
      byte = this.#bytes[++this.#at] ?? END;
    if (this.#at === start + 1 && digit >= 0 && digit <= 9) return digit;
    if (byte === END) this.#refuse();
    return JSON.parse(this.#bytes.toString('utf8', start, this.#at));
  }

  /** Moves past a quoted text and adds it to the hash. Returns whether it is printable ASCII with no escapes. */
  #passText(): boolean {
    const bytes = this.#bytes;
    let at = this.#at + 1;
    let hash = this.#hash;
    let plain = true;
    for (let byte; (byte = bytes[at++]) !== QUOTE;) {
      if (byte === undefined) {
        this.#at = at;
        this.#refuse();
      }
      if (byte === BACKSLASH) at++;
      if (byte === BACKSLASH || byte < SPACE || byte > 0x7e) plain = false;
      hash = (Math.imul(hash, 31) + byte) | 0;
    }
    this.#at = at;
    this.#hash = hash;
    return plain;
  }

  /** The value of the bytes just passed. */
  #piece(start: number, isPlainText: boolean): unknown {
    const end = this.#at;
    if (this.#memory.recall(this.#hash, start, end - start)) return this.#memory.value;
    const value: unknown = isPlainText
      ? this.#bytes.toString('latin1', start + 1, end - 1)
      : this.#parse(start, end);
    this.#memory.remember(this.#hash, start, end - start, value);
    return value;
  }

  #parse(start: number, end: number): unknown {
    const json = this.#bytes.toString('utf8', start, end);
    if (json.includes('\uFFFD') && !isUtf8(this.#bytes.subarray(start, end))) this.#refuse();
    return JSON.parse(json);
  }
}
