import type { OpenAPIObject } from '@nestjs/swagger';

function matches(template: string, path: string): boolean {
  const [wanted, given] = [template.split('/'), path.replace(/\/$/, '').split('/')];
  return (
    wanted.length === given.length &&
    wanted.every((part, at) => (part.startsWith('{') ? given[at] !== '' : part === given[at]?.toLowerCase()))
  );
}

/** The methods that a path has routes for. None, if it is no path of this service. */
export function allowedMethods({ paths }: OpenAPIObject, path: string): string[] {
  const methods = Object.entries(paths)
    .filter(([template]) => matches(template, path))
    .flatMap(([, operations]) => Object.keys(operations))
    .flatMap((method) => (method === 'get' ? ['GET', 'HEAD'] : [method.toUpperCase()]));
  return [...new Set(methods)];
}
