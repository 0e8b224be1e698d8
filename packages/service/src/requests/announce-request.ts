import { bindContext, captureContext, logger } from '@spanlab/telemetry';
import type { NextFunction, Request, Response } from 'express';

/** Names the trace in the response, and logs one line for each write and each refusal. Reads have their span. */
export function announceRequest(request: Request, response: Response, next: NextFunction): void {
  const { traceparent } = captureContext();
  if (traceparent) response.setHeader('Server-Timing', `traceparent;desc="${traceparent}"`);

  const logAnswer = (): void => {
    const { method, path } = request;
    const status = response.statusCode;
    if ((method === 'GET' && status < 400) || path.startsWith('/health/')) return;
    logger[status >= 400 ? 'warn' : 'info']({ method, path, status }, 'Request answered');
  };
  response.once('finish', bindContext(logAnswer));
  next();
}
