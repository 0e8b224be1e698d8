import type { Type } from '@nestjs/common';
import type { ModulesContainer } from '@nestjs/core';
import { isTraced, markTraced } from '../decorators/traced.js';
import { methodsDecorator } from '../decorators/wrap-methods.js';
import { recordingSpan } from '../spans/active-span.js';
import { withSpan } from '../spans/with-span.js';

/** Nest's own plumbing, whose calls nobody wants to read. */
const PLUMBING = /^(?:InternalCore|Discovery|Config|ConfigHost)Module$/;

/** Outside a trace there is no span, or each lifecycle hook and poll would start a trace of its own. */
const traceInsideTraces = methodsDecorator(({ className, methodName }, method) => {
  if (isTraced(method)) return undefined;
  markTraced(method);
  const name = `${className}.${methodName}`;
  return (proceed) => (recordingSpan() ? withSpan(name, proceed) : proceed());
});

/** Wraps the classes, not the instances, so request-scoped providers are covered too. */
export function traceProviders(modules: ModulesContainer, wanted: (provider: Type) => boolean): void {
  for (const module of modules.values()) {
    if (PLUMBING.test(module.name)) continue;
    for (const { metatype, inject } of module.providers.values()) {
      const isClass = metatype?.prototype && !inject && metatype !== module.metatype;
      if (isClass && wanted(metatype as Type)) traceInsideTraces(metatype);
    }
  }
}
