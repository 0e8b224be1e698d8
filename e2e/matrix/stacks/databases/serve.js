import { createServer } from 'node:http';
import { createRequire } from 'node:module';
import { withSpan } from '@spanlab/telemetry';

/** Loads a library the way that the test asks for. */
export async function load(name) {
  const module = process.env.LOAD === 'require' ? createRequire(import.meta.url)(name) : await import(name);
  return module.default ?? module;
}

/** Serves `/CASE/MARK`. A case puts the mark in its query, and calls `done` from its callback or returns a promise. */
export function serve(cases) {
  const server = createServer((request, response) => {
    const [, name, mark] = request.url.split('/').map(decodeURIComponent);
    const done = (error) => withSpan('after', () => response.end(error?.message));
    const result = cases[name](mark, done);
    if (cases[name].length < 2) result.then(() => done(), done);
  }).listen(0, '127.0.0.1', () => console.log(`port ${server.address().port}`));
}
