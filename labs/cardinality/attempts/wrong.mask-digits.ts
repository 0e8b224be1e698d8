// Fails: Names in the path, query strings and headers make no new series
// Hides the ids that it has seen. Callers can still send anything else.
import type { CallHandler, ExecutionContext, NestInterceptor } from '@nestjs/common';
import { metrics } from '@opentelemetry/api';
import type { Request } from 'express';
import { finalize, type Observable } from 'rxjs';

export class RequestMetrics implements NestInterceptor {
  private readonly duration = metrics.getMeter('partners').createHistogram('partners.handler.duration', {
    description: 'Time spent in a route handler',
    unit: 'ms',
  });

  intercept(context: ExecutionContext, next: CallHandler): Observable<unknown> {
    const request = context.switchToHttp().getRequest<Request>();
    const labels = { method: request.method, route: request.url.replace(/\d+/g, ':id') };
    const start = performance.now();
    return next.handle().pipe(finalize(() => this.duration.record(performance.now() - start, labels)));
  }
}
