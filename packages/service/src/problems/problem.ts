import { STATUS_CODES } from 'node:http';
import { HttpException } from '@nestjs/common';
import { currentTraceId } from '@spanlab/telemetry';
import type { Response } from 'express';

export interface FieldError {
  field: string;
  message: string;
}

export interface ProblemExtras {
  errors?: FieldError[];
  /** The service or database that is down. */
  service?: string;
  retryAfterSeconds?: number;
}

/** An answer in the shape of RFC 9457. `detail` is shown to the caller. */
export class Problem extends HttpException {
  constructor(
    status: number,
    detail: string,
    readonly extras: ProblemExtras = {},
    cause?: unknown,
  ) {
    super(detail, status, { cause });
  }

  static hasStatus(error: unknown, ...statuses: number[]): boolean {
    return error instanceof Problem && statuses.includes(error.getStatus());
  }

  static about(field: string, message: string, status = 400): Problem {
    return new Problem(status, `${field}: ${message}`, { errors: [{ field, message }] });
  }
}

export function unavailable(service: string, cause?: unknown): Problem {
  return new Problem(503, `The ${service} service is not answering. Try again shortly.`, { service }, cause);
}

export function signInAgain(): Problem {
  return new Problem(401, 'Your sign-in is no longer valid. Sign in again at POST /sessions.');
}

export function sendProblem(response: Response, problem: Problem): void {
  const status = problem.getStatus();
  const { retryAfterSeconds } = problem.extras;
  if (retryAfterSeconds !== undefined) response.setHeader('Retry-After', retryAfterSeconds);
  if (status === 401) response.setHeader('WWW-Authenticate', 'Bearer');
  response
    .status(status)
    .type('application/problem+json')
    .json({
      type: 'about:blank',
      title: STATUS_CODES[status],
      status,
      detail: problem.message,
      traceId: currentTraceId(),
      ...problem.extras,
    });
}
