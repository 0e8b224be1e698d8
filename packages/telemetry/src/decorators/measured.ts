import { context } from '@opentelemetry/api';
import { errorType } from '../errors/exception.js';
import { counter, histogram } from '../metrics/instruments.js';
import type { Labels } from '../metrics/series.js';
import { followCall } from '../spans/outcome.js';
import { copyMetadata, methodsDecorator, type MethodsDecorator } from './wrap-methods.js';

export interface MeasuredOptions {
  /** The metric's name. */
  name?: string;
  description?: string;
  /** Fixed attributes of each point. */
  labels?: Labels;
}

/** Counts the calls of a method, or of every method of a class, in `app.method.calls`. */
export function Counted({
  name = 'app.method.calls',
  description,
  labels,
}: MeasuredOptions = {}): MethodsDecorator {
  const calls = counter(name, { unit: '{call}', description: description ?? 'Calls of a method' });
  return methodsDecorator(({ className, methodName }) => {
    const own = { 'code.function.name': `${className}.${methodName}`, ...labels };
    return (proceed) => {
      calls.add(1, own);
      return proceed();
    };
  });
}

/** Times the calls of a method, or of every method of a class, in `app.method.duration`. A failure adds `error.type`. */
export function Timed(options: MeasuredOptions & { buckets?: number[] } = {}): MethodsDecorator {
  const {
    name = 'app.method.duration',
    description = 'Duration of calls of a method',
    labels,
    buckets,
  } = options;
  const durations = histogram(name, { unit: 's', description, buckets });
  return methodsDecorator(({ className, methodName }) => {
    const own = { 'code.function.name': `${className}.${methodName}`, ...labels };
    return (proceed) => {
      const startedAt = performance.now();
      const record = (outcome: Labels): void =>
        durations.record((performance.now() - startedAt) / 1000, outcome);
      return followCall(context.active(), proceed, {
        succeeded: () => record(own),
        failed: (error) => record({ ...own, 'error.type': errorType(error) }),
      });
    };
  });
}

/** Counts the instances made of a class, in `app.class.instances`. */
export function CountInstances({
  name = 'app.class.instances',
  description,
  labels,
}: MeasuredOptions = {}): ClassDecorator {
  const instances = counter(name, {
    unit: '{instance}',
    description: description ?? 'Instances made of a class',
  });
  return (target) => {
    const own = { 'code.class.name': target.name, ...labels };
    // A subclass inherits the metadata of decorators below this one, and takes that of those above.
    class Subclass extends (target as unknown as new (...args: unknown[]) => object) {
      constructor(...args: unknown[]) {
        super(...args);
        instances.add(1, own);
      }
    }
    const { constructor: _constructor, ...methods } = Object.getOwnPropertyDescriptors(
      target.prototype as object,
    );
    // Class decorators look at a prototype's own methods.
    Object.defineProperties(Subclass.prototype, methods);
    Object.defineProperties(Subclass, { name: { value: target.name }, length: { value: target.length } });
    copyMetadata(target, Subclass);
    return Subclass as unknown as typeof target;
  };
}
