// A concurrency limiter starts a waiting task when another ends, in the context of that other one.
import { context } from '@opentelemetry/api';

type Method = (this: unknown, ...args: unknown[]) => unknown;

/** Makes a method's task, its first argument that is a function, run in the caller's context. */
export function bindTasksOf(prototype: object, name: string): void {
  const methods = prototype as Record<string, Method>;
  if (methods[name]) methods[name] = bindingTask(methods[name]);
}

/** p-limit's limiter is a function with properties, and the package exports the function that makes one. */
export function bindLimiters(create: unknown): Method {
  return new Proxy(create as Method, {
    apply: (target, self, args: unknown[]) => bindingTask(target.apply(self, args) as Method),
  });
}

function bindingTask(schedule: Method): Method {
  return new Proxy(schedule, {
    apply(target, self, args: unknown[]) {
      const at = args.findIndex((arg) => typeof arg === 'function');
      return target.apply(self, at < 0 ? args : args.with(at, context.bind(context.active(), args[at])));
    },
  });
}
