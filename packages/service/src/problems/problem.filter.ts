import {
  Catch,
  HttpException,
  NotFoundException,
  type ArgumentsHost,
  type ExceptionFilter,
} from '@nestjs/common';
import { logger, recordError } from '@spanlab/telemetry';
import type { Request, Response } from 'express';
import { Problem, sendProblem, unavailable } from './problem.js';
import { BODY_LIMIT_BYTES } from './validation.js';

export type OutageCheck = (error: Error) => string | undefined;

/** Turns whatever was thrown into a problem. Only a 5xx is reported as an error. */
@Catch()
export class ProblemFilter implements ExceptionFilter {
  constructor(
    private readonly methodsOf: (path: string) => string[],
    private readonly outageOf?: OutageCheck,
  ) {}

  catch(error: unknown, host: ArgumentsHost): void {
    const response = host.switchToHttp().getResponse<Response>();
    const problem = (error instanceof NotFoundException && this.wrongMethod(host)) || this.toProblem(error);
    if (problem.getStatus() >= 500) {
      recordError(error);
      logger.error({ err: error }, problem.message);
    }
    if (response.headersSent) response.destroy();
    else sendProblem(response, problem);
  }

  /** Express says 404 also where only the method is wrong. */
  private wrongMethod(host: ArgumentsHost): Problem | undefined {
    const http = host.switchToHttp();
    const { method, path } = http.getRequest<Request>();
    const allowed = this.methodsOf(path);
    if (allowed.length === 0 || allowed.includes(method)) return undefined;
    http.getResponse<Response>().setHeader('Allow', allowed.join(', '));
    return new Problem(405, `This path does not take ${method}. Use ${allowed.join(', ')}.`);
  }

  private toProblem(error: unknown): Problem {
    if (error instanceof Problem) return error;
    if (error instanceof Error) {
      const refusal = refusalByFramework(error);
      if (refusal) return refusal;
      const down = this.outageOf?.(error);
      if (down) return unavailable(down, error);
    }
    return new Problem(500, 'Something went wrong on our side. The trace shows what.');
  }
}

/** Express and Nest refuse some requests before a controller sees them. Their messages can quote the input. */
function refusalByFramework(error: Error): Problem | undefined {
  const status = error instanceof HttpException ? error.getStatus() : (error as { status?: unknown }).status;
  if (typeof status !== 'number' || status < 400 || status > 499) return undefined;
  if (status === 404) return new Problem(404, 'No such route. /api-docs lists them all.');
  if (status === 413) return Problem.about('body', `must be at most ${BODY_LIMIT_BYTES} bytes`, 413);
  if (status === 415) return Problem.about('body', 'has a charset or encoding that is not supported', 415);
  if (/decode param/i.test(error.message)) return Problem.about('path', 'has broken percent-encoding');
  return Problem.about('body', 'must be valid JSON', status);
}
