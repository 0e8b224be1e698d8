import { messageOf, StackError } from '../errors.js';
import type { Environment } from '../types.js';

/** A request that failed: with the status of the answer, or with none when the network did. */
export class HttpError extends StackError {
  readonly status: number | undefined;

  constructor(message: string, status?: number) {
    super(message);
    this.status = status;
  }

  /** A storage bucket answers 403 for a file that it does not have. */
  get isMissing(): boolean {
    return this.status === 403 || this.status === 404;
  }
}

interface Answer {
  headers: { get(name: string): string | null };
  /** Read it to its end, or leave the loop: either closes the connection. */
  body: AsyncIterable<Uint8Array>;
}

/** A GET through the proxy that `env` names, which gives up on a server that is silent for `stallMs`. */
export async function openUrl(
  url: URL,
  headers: Record<string, string>,
  { env, signal, stallMs = 10_000 }: { env: Environment; signal?: AbortSignal; stallMs?: number },
): Promise<Answer> {
  // Loaded here, since the images have this package without its dev dependencies.
  const { EnvHttpProxyAgent, fetch } = await import('undici');
  const plain = env.npm_config_proxy || env.http_proxy || env.HTTP_PROXY || '';
  const dispatcher = new EnvHttpProxyAgent({
    httpProxy: plain,
    httpsProxy: env.npm_config_https_proxy || env.https_proxy || env.HTTPS_PROXY || plain,
    noProxy: env.no_proxy || env.NO_PROXY || '',
  });
  const stalled = new AbortController();
  const timer = setTimeout(() => stalled.abort(), stallMs);
  const close = (): void => {
    clearTimeout(timer);
    dispatcher.destroy().catch(() => undefined);
  };
  const failure = (error: unknown): HttpError =>
    new HttpError(
      stalled.signal.aborted
        ? `nothing arrived from ${url.host} for ${stallMs / 1000} s`
        : `the connection to ${url.host} failed (${reasonOf(error)})`,
    );

  const response = await fetch(url, {
    dispatcher,
    // A range counts the bytes of the file itself.
    headers: { ...headers, 'accept-encoding': 'identity' },
    signal: AbortSignal.any([stalled.signal, ...(signal ? [signal] : [])]),
  }).catch((error: unknown) => {
    close();
    throw failure(error);
  });
  if (!response.ok) {
    close();
    throw new HttpError(`${url.host} answered ${response.status} for ${url.pathname}`, response.status);
  }

  async function* body(): AsyncIterable<Uint8Array> {
    try {
      for await (const chunk of response.body ?? []) {
        timer.refresh();
        yield chunk;
      }
    } catch (error) {
      throw failure(error);
    } finally {
      close();
    }
  }
  return { headers: response.headers, body: body() };
}

/** `fetch` says only that it failed, and its cause says why. */
function reasonOf(error: unknown): string {
  const cause = (error as Error).cause as NodeJS.ErrnoException | undefined;
  return cause?.message || cause?.code || messageOf(error);
}
