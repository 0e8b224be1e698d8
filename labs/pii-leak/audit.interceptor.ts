import type { CallHandler, ExecutionContext, NestInterceptor } from '@nestjs/common';
import { logs, SeverityNumber, SpanStatusCode, trace } from '@opentelemetry/api';
import type { Request } from 'express';
import { tap, type Observable } from 'rxjs';

/** Records what each handler was called with, so that support can see why a call failed. */
export class Audit implements NestInterceptor {
  private readonly logger = logs.getLogger('audit');

  intercept(context: ExecutionContext, next: CallHandler): Observable<unknown> {
    const { body } = context.switchToHttp().getRequest<Request>();
    if (!body) return next.handle();

    const span = trace.getActiveSpan();
    const call = `${context.getHandler().name}(${JSON.stringify(body)})`;
    span?.setAttribute('handler.arguments', JSON.stringify(body));
    this.logger.emit({ severityNumber: SeverityNumber.INFO, body: `Calling ${call}` });

    const report = (cause: Error): void => {
      const error = new Error(`${call} failed: ${cause.message}`);
      span?.recordException(error);
      span?.setStatus({ code: SpanStatusCode.ERROR, message: error.message });
      this.logger.emit({ severityNumber: SeverityNumber.ERROR, body: error.message });
    };
    return next.handle().pipe(tap({ error: report }));
  }
}
