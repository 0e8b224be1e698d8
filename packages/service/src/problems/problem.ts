import { HttpException } from '@nestjs/common';
import { type FieldError, PROBLEM_JSON, problemBody } from '@spanlab/problem';
import { currentTraceId } from '@spanlab/telemetry';
import type { Response } from 'express';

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
  const body = problemBody({ status, detail: problem.message, traceId: currentTraceId(), ...problem.extras });
  response.status(status).type(PROBLEM_JSON).json(body);
}
