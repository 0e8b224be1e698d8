// Fails: Failed requests are counted too
// The label is right, but `tap` does not run when the handler throws.
import type { CallHandler, ExecutionContext, NestInterceptor } from '@nestjs/common';
import { metrics } from '@opentelemetry/api';
import type { Request } from 'express';
import { type Observable, tap } from 'rxjs';

export class RequestMetrics implements NestInterceptor {
  private readonly duration = metrics.getMeter('partners').createHistogram('partners.handler.duration', {
    description: 'Time spent in a route handler',
    unit: 'ms',
  });

  intercept(context: ExecutionContext, next: CallHandler): Observable<unknown> {
    const request = context.switchToHttp().getRequest<Request>();
    const labels = { method: request.method, route: request.route.path };
    const start = performance.now();
    return next.handle().pipe(tap(() => this.duration.record(performance.now() - start, labels)));
  }
}
