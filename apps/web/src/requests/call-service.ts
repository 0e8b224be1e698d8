import { currentTraceId, logger, withBaggage } from '@spanlab/telemetry';
import { outcomeOf, type Outcome } from '@/problems/problem';
import { settings } from '@/settings';
import { baggageOf } from '@/workshop/variants/selection';
import type { Caller } from './caller';

const URL_SETTINGS = {
  gateway: 'GATEWAY_URL',
  partners: 'PARTNERS_URL',
  inspector: 'INSPECTOR_URL',
  workshop: 'WORKSHOP_URL',
} as const;

// Longer than the gateway waits, so that its answer, which names the service at fault, arrives first.
const TIMEOUT_MS = 20_000;

type Service = keyof typeof URL_SETTINGS;

interface Call {
  method?: 'POST';
  body?: unknown;
  headers?: Record<string, string>;
  timeoutMs?: number;
}

export async function callService<T>(service: Service, path: string, call: Call = {}): Promise<Outcome<T>> {
  const { method, body, headers, timeoutMs = TIMEOUT_MS } = call;
  const url = settings()[URL_SETTINGS[service]] + path;
  try {
    const response = await fetch(url, {
      method,
      headers: body === undefined ? headers : { ...headers, 'content-type': 'application/json' },
      body: body === undefined ? undefined : JSON.stringify(body),
      signal: AbortSignal.timeout(timeoutMs),
    });
    return await outcomeOf<T>(response, service);
  } catch (error) {
    logger.warn({ err: error, peer: service }, 'A service did not answer');
    const timedOut = error instanceof Error && error.name === 'TimeoutError';
    const detail = timedOut
      ? `It gave no answer within ${timeoutMs / 1000} seconds. Try again in a moment.`
      : `Nothing answered at ${URL_SETTINGS[service]}. Check that it is running, then try again.`;
    const title = `The ${service} service is ${timedOut ? 'not answering' : 'down'}`;
    return { ok: false, problem: { status: 503, title, detail, traceId: currentTraceId() } };
  }
}

export function callGateway<T>(caller: Caller, path: string, call: Call = {}): Promise<Outcome<T>> {
  const headers = { ...call.headers };
  if (caller.labKey) headers['x-lab-key'] = caller.labKey;
  if (caller.token) headers.authorization = `Bearer ${caller.token}`;
  return withBaggage(baggageOf(caller.selection), () =>
    callService<T>('gateway', path, { ...call, headers }),
  );
}

export function callPartner<T>(caller: Caller, path: string): Promise<Outcome<T>> {
  return withBaggage(baggageOf(caller.selection), () => callService<T>('partners', path));
}
