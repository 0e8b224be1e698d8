import { HttpService } from '@nestjs/axios';
import { Injectable } from '@nestjs/common';
import type { AxiosResponse } from 'axios';
import { firstValueFrom } from 'rxjs';
import { readSettings, wholeNumber } from '../boot/settings.js';
import { Problem, unavailable, type ProblemExtras } from '../problems/problem.js';

export interface Target {
  name: string;
  url: string;
}

export interface Call {
  method?: 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';
  path: string;
  query?: object;
  body?: unknown;
  headers?: Record<string, string>;
  timeoutMs?: number;
  signal?: AbortSignal;
}

const { UPSTREAM_TIMEOUT_MS } = readSettings({
  UPSTREAM_TIMEOUT_MS: wholeNumber(100, 120_000).default(8_000),
});

/** Calls another service. Its problems pass on unchanged; its silence becomes a 503 that names it. */
@Injectable()
export class Upstream {
  constructor(private readonly http: HttpService) {}

  async json<Body>(target: Target, call: Call): Promise<Body> {
    return (await this.send<Body>(target, call)).data;
  }

  async send<Body>(target: Target, call: Call): Promise<AxiosResponse<Body>> {
    const response = await this.attempt<Body>(target, call)
      .catch((error: unknown) => {
        if (isWorthRepeating(call, error)) return this.attempt<Body>(target, call);
        throw error;
      })
      .catch((error: unknown) => {
        call.signal?.throwIfAborted();
        // An axios error holds the whole request, credentials included, so only its message travels on.
        throw unavailable(target.name, new Error((error as Error).message));
      });
    if (response.status >= 400) throw problemIn(response, target);
    return response;
  }

  private attempt<Body>(target: Target, call: Call): Promise<AxiosResponse<Body>> {
    return firstValueFrom(
      this.http.request<Body>({
        method: call.method ?? 'GET',
        baseURL: target.url,
        url: call.path,
        params: call.query,
        data: call.body,
        headers: call.headers,
        timeout: call.timeoutMs ?? UPSTREAM_TIMEOUT_MS,
        signal: call.signal,
      }),
    );
  }
}

/** A replica that stops closes its connections. Another can take the call, if doing it twice is harmless. */
function isWorthRepeating({ method = 'GET', headers }: Call, error: unknown): boolean {
  const { code } = error as NodeJS.ErrnoException;
  if (code === 'ECONNREFUSED') return true;
  const harmless = method === 'GET' || method === 'PUT' || headers?.['idempotency-key'] !== undefined;
  return harmless && (code === 'ECONNRESET' || code === 'EPIPE');
}

function problemIn({ status, data }: AxiosResponse, target: Target): Problem {
  // Node itself refuses headers over 16 kB, with no body. Baggage that we pass on can tip a request over.
  if (status === 431) return Problem.about('headers', 'are too large', 431);
  const { detail, errors, service, retryAfterSeconds } = (data ?? {}) as ProblemExtras & { detail?: unknown };
  if (typeof detail !== 'string') return unavailable(target.name, new Error(`It answered ${status}`));
  return new Problem(status, detail, { errors, service, retryAfterSeconds });
}
