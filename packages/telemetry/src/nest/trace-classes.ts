import { HttpException, type Type } from '@nestjs/common';
import type { ModulesContainer } from '@nestjs/core';
import { context, trace } from '@opentelemetry/api';
import { isTraced, markTraced } from '../decorators/traced.js';
import { methodsDecorator } from '../decorators/wrap-methods.js';
import { markFailed } from '../errors/record-error.js';
import { recordingSpan } from '../spans/active-span.js';
import { followCall } from '../spans/outcome.js';
import { tracer } from '../spans/tracer.js';
import type { MethodChoice } from './options.js';

/** Nest's own plumbing, whose calls nobody wants to read. */
const PLUMBING = /^(?:InternalCore|Discovery|Config|ConfigHost|Telemetry)Module$/;

/** Wraps the classes, not the instances, so request-scoped ones are covered too. */
export function traceClasses(
  modules: ModulesContainer,
  role: 'providers' | 'controllers',
  choice: MethodChoice | undefined,
): void {
  if (!choice) return;
  for (const module of modules.values()) {
    if (PLUMBING.test(module.name)) continue;
    for (const { metatype, inject } of module[role].values()) {
      const isClass = metatype?.prototype && !inject && metatype !== module.metatype;
      if (isClass)
        traceMethods(metatype as Type, (method) => choice === true || choice(metatype as Type, method));
    }
  }
}

function traceMethods(type: Type, wanted: (method: string) => boolean): void {
  methodsDecorator(({ className, methodName }, method) => {
    if (isTraced(method) || !wanted(methodName)) return undefined;
    markTraced(method);
    const name = `${className}.${methodName}`;
    // Outside a trace there is no span, or each lifecycle hook and poll would start a trace of its own.
    return (proceed) => (recordingSpan() ? runMethod(name, proceed) : proceed());
  })(type);
}

function runMethod(name: string, proceed: () => unknown): unknown {
  const span = tracer().startSpan(name);
  return followCall(trace.setSpan(context.active(), span), proceed, {
    succeeded: () => span.end(),
    failed(error) {
      // Throwing is how a Nest app says 404 or 422, and that is no failure of the server.
      if (!(error instanceof HttpException && error.getStatus() < 500)) markFailed(span, error);
      span.end();
    },
  });
}
