// Fails: Two methods on one route stay apart
// Drops a label that was bounded all along.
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
    const labels = { route: request.route.path };
    const start = performance.now();
    return next.handle().pipe(finalize(() => this.duration.record(performance.now() - start, labels)));
  }
}
