import { notice } from '../notices.js';

export type Method = (this: unknown, ...args: unknown[]) => unknown;

/** Fits a method, or a class, where it applies to every method. */
export type MethodsDecorator = ClassDecorator & MethodDecorator;

export interface MethodSite {
  className: string;
  methodName: string;
  /** Whether the decorator stands on the class and not on the method. */
  wholeClass: boolean;
}

/** Runs in place of a method. `proceed` calls the original with the same `this` and arguments. */
export type Around = (proceed: () => unknown, args: unknown[]) => unknown;

/** The part of reflect-metadata that is used here, when the app has loaded it. */
interface MetadataApi {
  getOwnMetadataKeys?(target: object): unknown[];
  getOwnMetadata(key: unknown, target: object): unknown;
  defineMetadata(key: unknown, value: unknown, target: object): void;
}

/** Builds a decorator. `aroundFor` may return nothing to leave a method alone. */
export function methodsDecorator(
  aroundFor: (site: MethodSite, method: Method) => Around | undefined,
): MethodsDecorator {
  function decorate(site: MethodSite, descriptor: PropertyDescriptor): PropertyDescriptor {
    const around = aroundFor(site, descriptor.value);
    if (around) descriptor.value = wrapMethod(descriptor.value, around);
    return descriptor;
  }

  return ((target: object, key?: string | symbol, descriptor?: PropertyDescriptor) => {
    const className = (typeof target === 'function' ? target : target.constructor).name;
    if (key !== undefined) {
      const site = { className, methodName: String(key), wholeClass: false };
      if (typeof descriptor?.value === 'function') return decorate(site, descriptor);
      notice(
        `${className}.${site.methodName} is not a method, so its decorator does nothing. Decorate a method or a class, with "experimentalDecorators" on in tsconfig.json.`,
      );
      return descriptor;
    }
    const { prototype } = target as { prototype: object };
    for (const [methodName, own] of Object.entries(Object.getOwnPropertyDescriptors(prototype))) {
      if (methodName === 'constructor' || typeof own.value !== 'function') continue;
      Object.defineProperty(
        prototype,
        methodName,
        decorate({ className, methodName, wholeClass: true }, own),
      );
    }
    return undefined;
  }) as MethodsDecorator;
}

function wrapMethod(method: Method, around: Around): Method {
  function wrapper(this: unknown, ...args: unknown[]): unknown {
    return around(() => method.apply(this, args), args);
  }
  const {
    prototype: _prototype,
    arguments: _arguments,
    caller: _caller,
    ...own
  } = Object.getOwnPropertyDescriptors(method);
  Object.defineProperties(wrapper, own);
  copyMetadata(method, wrapper);
  return wrapper;
}

/** Nest keeps routes, guards and Swagger operations as metadata of the function or class itself. */
export function copyMetadata(from: object, to: object): void {
  const metadata = Reflect as unknown as MetadataApi;
  for (const key of metadata.getOwnMetadataKeys?.(from) ?? []) {
    metadata.defineMetadata(key, metadata.getOwnMetadata(key, from), to);
  }
}
