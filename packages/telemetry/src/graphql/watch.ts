import { onLoad, onPackage } from '../libraries/loads.js';
import * as patches from '../libraries/patches.cjs';
import { subscribe } from '../subscribe.js';
import type { Execute, Published, SchemaValidation } from './executors.js';

const FIRST_PUBLISHING_MAJOR = 17;

/** Traces the operations that graphql-js runs, or the executor of GraphQL Yoga, whichever server calls them. */
export function traceGraphql(): void {
  for (const event of ['start', 'end', 'asyncStart'] as const) {
    subscribe<Published>(`tracing:graphql:execute:${event}`, (call) =>
      patches.graphql().listeners[event](call),
    );
  }
  onLoad<{ execute: Execute }>({ name: 'graphql', file: 'execution/execute.js' }, (exports, { major }) => {
    if (major < FIRST_PUBLISHING_MAJOR) exports.execute = patches.graphql().traceExecute(exports.execute);
  });
  onPackage('graphql', ({ major }, early) => {
    if (!early || major >= FIRST_PUBLISHING_MAJOR) return;
    onLoad<SchemaValidation>({ name: 'graphql', file: 'type/validate.js' }, patches.graphql().traceSchemas);
  });
  onLoad<{ execute: Execute }>(
    { name: '@graphql-tools/executor', file: 'cjs/execution/execute.js' },
    (exports) => {
      exports.execute = patches.graphql().traceExecute(exports.execute);
    },
  );
  onLoad<{ execute: Execute }>(
    { name: '@graphql-tools/executor', file: 'esm/execution/execute.js', esm: true, replaces: ['execute'] },
    ({ execute }) => ({ execute: patches.graphql().traceExecute(execute) }),
  );
}
