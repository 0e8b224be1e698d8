import { createRequire } from 'node:module';

/** Both are CommonJS, so requiring them after a tracer's start gets them patched without the cost of an ESM hook. */
export function requireExpressAndPg(): void {
  createRequire(import.meta.resolve('@nestjs/platform-express'))('express');
  createRequire(import.meta.url)('pg');
}
