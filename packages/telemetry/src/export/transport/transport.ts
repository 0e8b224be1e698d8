import { warnOnce } from '../../notices.js';
import { quoted } from '../../quoted.js';
import type { Destination } from '../../settings/destinations.js';

/** Makes one attempt to deliver encoded bytes. Resolves to the body of the answer, or rejects with a `Refusal`. */
export type Transport = (body: Uint8Array, timeoutMs: number) => Promise<Uint8Array>;

export interface Route {
  destination: Destination;
  proxy: URL | undefined;
  /** Called when a stalled socket was all that had kept the process running, for this long. */
  onHeld(milliseconds: number): void;
}

export interface Refusal extends Error {
  code?: string | number;
  /** Whether the OTLP specification lets the batch be sent again. */
  retryable?: boolean;
  /** How long the receiver asked to be left alone. */
  retryAfterMs?: number;
}

export function refusal(message: string, details: Omit<Refusal, keyof Error>): Refusal {
  return Object.assign(new Error(message), details);
}

export function timedOut(): Refusal {
  return refusal('Request timed out', { code: 'ETIMEDOUT', retryable: true });
}

export function readCertificates({ tls = {} }: Destination): { ca?: Buffer; cert?: Buffer; key?: Buffer } {
  const [ca, cert, key] = [tls.ca, tls.cert, tls.key].map(readPem);
  if (!cert === !key) return { ca, cert, key };
  warnOnce(
    'client certificate',
    'No client certificate is sent: it takes both OTEL_EXPORTER_OTLP_CLIENT_CERTIFICATE and OTEL_EXPORTER_OTLP_CLIENT_KEY.',
  );
  return { ca };
}

function readPem(path: string | undefined): Buffer | undefined {
  try {
    return path === undefined ? undefined : process.getBuiltinModule('node:fs').readFileSync(path);
  } catch (error) {
    // A key pasted in place of its path must not be printed.
    const file = path?.includes('-----') ? 'a PEM text, not a path' : quoted(path);
    warnOnce(
      `pem ${file}`,
      `An OTLP certificate or key is ignored: ${file} cannot be read (${(error as Refusal).code}).`,
    );
    return undefined;
  }
}
