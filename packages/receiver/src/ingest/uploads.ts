import type { IncomingMessage } from 'node:http';
import zlib from 'node:zlib';
import { unzstd } from '@spanlab/doctor/internal';
import type { Context, Handler } from 'hono';
import { HttpError } from '../http/errors.js';
import type { Env } from '../http/middleware.js';
import type { RefusalReason } from '../protocol.js';

type Decompress = (body: Buffer, options: { maxOutputLength: number }) => Buffer;

const DECOMPRESSORS = new Map<string, Decompress>([
  ['identity', (body) => body],
  ['gzip', zlib.gunzipSync],
  ['deflate', zlib.inflateSync],
  ['br', zlib.brotliDecompressSync],
]);
// `spanlab doctor --listen` runs on the user's own Node, and Node 20 has no zstd.
if (typeof zlib.zstdDecompressSync === 'function')
  DECOMPRESSORS.set('zstd', (body, { maxOutputLength }) => unzstd(body, maxOutputLength));

const REASONS: Record<number, RefusalReason> = {
  400: 'malformed',
  413: 'tooLarge',
  415: 'unsupported',
  503: 'busy',
};

/** How many uploads of the largest size may be on their way in at once. */
const FULL_UPLOADS_AT_ONCE = 4;

function tooLarge(limit: number, when: string): HttpError {
  return new HttpError(413, `The body is over the limit of ${limit} bytes${when}. Send smaller batches.`);
}

/** Reads request bodies within a limit for each and a limit for all, and counts what it takes and refuses. */
export class Uploads {
  readonly refused: Record<RefusalReason, number> = { tooLarge: 0, malformed: 0, unsupported: 0, busy: 0 };
  acceptedBytes = 0;
  #bytesArriving = 0;

  constructor(private readonly maxBytes: number) {}

  /** A route handler that gives `accept` the whole, decompressed body. */
  handler(accept: (body: Buffer, c: Context<Env>) => Response, limit = this.maxBytes): Handler<Env> {
    return async (c) => {
      try {
        const body = await this.#read(c.env.incoming, limit);
        const reply = accept(body, c);
        this.acceptedBytes += body.length;
        return reply;
      } catch (error) {
        const reason = error instanceof HttpError && REASONS[error.status];
        if (reason) this.refused[reason]++;
        if (reason === 'busy') c.header('retry-after', '1');
        throw error;
      }
    };
  }

  async #read(request: IncomingMessage, limit: number): Promise<Buffer> {
    const encoding = request.headers['content-encoding']?.toLowerCase() || 'identity';
    const decompress = DECOMPRESSORS.get(encoding);
    if (!decompress) {
      const known = [...DECOMPRESSORS.keys()].join(', ');
      throw new HttpError(415, `Content-Encoding "${encoding}" is not supported. Use one of ${known}.`);
    }
    if (Number(request.headers['content-length']) > limit) throw tooLarge(limit, '');

    const sent = await this.#collect(request, limit);
    try {
      // Synchronous on purpose: only one body is ever held at its full size.
      return decompress(sent, { maxOutputLength: limit });
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      if (code === 'ERR_BUFFER_TOO_LARGE') throw tooLarge(limit, ' once decompressed');
      throw new HttpError(400, `The body is not valid ${encoding}: ${message}.`);
    }
  }

  async #collect(request: IncomingMessage, limit: number): Promise<Buffer> {
    const chunks: Buffer[] = [];
    let size = 0;
    try {
      for await (const chunk of request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
        size += chunk.length;
        this.#bytesArriving += chunk.length;
        if (size > limit) throw tooLarge(limit, '');
        if (this.#bytesArriving > this.maxBytes * FULL_UPLOADS_AT_ONCE) {
          throw new HttpError(503, 'Too many large uploads are arriving at once. Try again in a second.');
        }
        chunks.push(chunk);
      }
      return Buffer.concat(chunks, size);
    } catch (error) {
      // The rest is discarded, not cut off: a client that is reset while it writes never reads the refusal.
      request.resume();
      throw error instanceof HttpError ? error : new HttpError(400, 'The upload ended before its body did.');
    } finally {
      this.#bytesArriving -= size;
    }
  }
}
