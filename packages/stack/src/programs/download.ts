import { createHash } from 'node:crypto';
import { closeSync, constants, createReadStream, openSync, statSync, writeSync } from 'node:fs';
import { mkdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf, StackError } from '../errors.js';
import type { Environment, Progress } from '../types.js';
import { HttpError, openUrl } from './http.js';

const MAX_BYTES = 1_000_000_000;
const MAX_CHECKSUM_BYTES = 4096;
/** In a row, with no new byte. A try that gets further is not counted. */
const MOST_TRIES = 5;
const DIGEST_LENGTHS = { sha256: 64, md5: 32 };

export interface DownloadOptions {
  /** Holds the file, and between runs the part of it that has arrived. */
  folder: string;
  env: Environment;
  signal?: AbortSignal;
  onProgress: Progress;
  /** The silence after which a connection is given up. Default: 10 s. */
  stallMs?: number;
  /** The wait before the second try, which then doubles. Default: 0.5 s. */
  pauseMs?: number;
}

interface Checksum {
  algorithm: string;
  digest: string;
}

/**
 * Downloads `url` over a poor network, and returns the path of a file that matches the checksum published beside it.
 * It goes on from the last byte that arrived, also in a later run. The caller deletes the file.
 */
export async function download(url: URL, options: DownloadOptions): Promise<string> {
  const { algorithm, digest } = await persist(options, () => publishedChecksum(url, options));
  await mkdir(options.folder, { recursive: true });
  // Named for its content, so a part of another file is never continued.
  const file = join(options.folder, `${digest}.download`);
  for (const isLast of [false, true]) {
    await persist(
      options,
      () => fetchRest(url, file, options),
      () => sizeOf(file),
    );
    const hash = createHash(algorithm);
    await pipeline(createReadStream(file), hash);
    if (hash.digest('hex') === digest) return file;
    await rm(file, { force: true });
    if (!isLast) options.onProgress('The download does not match its checksum. Fetching it afresh');
  }
  throw new StackError(
    `the download from ${url.host} did not match its ${algorithm} checksum, twice, and was deleted. Try another network`,
  );
}

async function persist<T>(
  { signal, onProgress, pauseMs = 500 }: DownloadOptions,
  attempt: () => Promise<T>,
  arrived: () => number = () => 0,
): Promise<T> {
  for (let tries = 1; ; tries++) {
    const before = arrived();
    try {
      return await attempt();
    } catch (error) {
      signal?.throwIfAborted();
      if (!mayPass(error)) throw error;
      if (arrived() > before) tries = 0;
      const kept = arrived() > 0 ? ` ${Math.ceil(arrived() / 1000).toLocaleString('en')} kB are kept.` : '';
      if (tries === MOST_TRIES) {
        throw new StackError(
          `${messageOf(error)}, ${MOST_TRIES} times in a row.${kept} Run this again to go on`,
        );
      }
      onProgress(`The download stopped: ${messageOf(error)}.${kept} Trying again`);
      await sleep(pauseMs * 2 ** Math.max(tries - 1, 0), undefined, { signal });
    }
  }
}

/** Trouble on the network may pass. A refusal, or a full disk, will not. */
function mayPass(error: unknown): boolean {
  if (!(error instanceof HttpError)) return false;
  return error.status === undefined || error.status >= 500 || [408, 429].includes(error.status);
}

/** A mirror may hold only the older kind. */
async function publishedChecksum(url: URL, options: DownloadOptions): Promise<Checksum> {
  let missing: unknown;
  for (const [algorithm, length] of Object.entries(DIGEST_LENGTHS)) {
    const address = new URL(url);
    address.pathname += `.${algorithm}`;
    let text = '';
    try {
      for await (const chunk of (await openUrl(address, {}, options)).body) {
        if ((text += Buffer.from(chunk).toString()).length > MAX_CHECKSUM_BYTES) break;
      }
    } catch (error) {
      if (!(error instanceof HttpError && error.isMissing)) throw error;
      missing = error;
      continue;
    }
    const digest = new RegExp(`^[\\da-f]{${length}}\\b`).exec(text.trim().toLowerCase())?.[0];
    if (digest) return { algorithm, digest };
    throw new StackError(
      `${url.host} sent something other than a checksum. If this network has a sign-in page, sign in and run this again`,
    );
  }
  throw missing;
}

async function fetchRest(url: URL, file: string, options: DownloadOptions): Promise<void> {
  const have = sizeOf(file);
  const answer = await openUrl(url, have > 0 ? { range: `bytes=${have}-` } : {}, options).catch(
    (error: unknown) => {
      // There is no more to send. The checksum decides whether this is all.
      if (!(error instanceof HttpError && error.status === 416 && have > 0)) throw error;
    },
  );
  if (!answer) return;
  // A server that takes no ranges starts again. Each byte goes to its own place, so two runs may share the file.
  let position = Number(/^bytes (\d+)-/.exec(answer.headers.get('content-range') ?? '')?.[1] ?? 0);
  // Nothing here waits for the disk: a stream that fails drops the chunks that are still unread.
  const descriptor = openSync(file, constants.O_WRONLY | constants.O_CREAT);
  try {
    for await (const chunk of answer.body) {
      if (position + chunk.length > MAX_BYTES) {
        await rm(file, { force: true });
        throw new StackError(`the download from ${url.host} is over the limit of 1 GB`);
      }
      writeSync(descriptor, chunk, 0, chunk.length, position);
      position += chunk.length;
    }
  } finally {
    closeSync(descriptor);
  }
}

function sizeOf(file: string): number {
  return statSync(file, { throwIfNoEntry: false })?.size ?? 0;
}
