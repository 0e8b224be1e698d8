import type { Skipped } from '../model.js';
import { counted, printable, quoted } from '../wording.js';
import type { Project } from './project.js';

const PACKAGE_RULES: Skipped['rules'] = [
  'api-version-mismatch',
  'mixed-sdk-versions',
  'unsupported-library',
  'two-tracing-owners',
];
const NAMED = 5;

/** What the checks could not see in these projects. `unmatched` are the workspace patterns that found none. */
export function unchecked(projects: Project[], unmatched: string[]): Skipped[] {
  const entry = (
    id: string,
    rules: Skipped['rules'],
    items: string[],
    reason: (list: string) => string,
  ): Skipped[] => {
    const list =
      items.slice(0, NAMED).join(', ') +
      (items.length > NAMED ? ` and ${counted(items.length - NAMED, 'other')}` : '');
    return items.length > 0 ? [{ id, rules, count: items.length, reason: reason(list) }] : [];
  };
  const settings = projects
    .flatMap(({ env }) => Object.entries(env))
    .filter(([name, value]) => name.startsWith('OTEL_') && value);
  const unresolved = new Set(
    settings
      .filter(([name, value]) => !name.endsWith('_HEADERS') && value?.includes('$'))
      .map(([name]) => printable(name)),
  );
  const names = projects.slice(0, 1).map(({ name }) => quoted(name));
  const isNode = projects.some(({ manifest }) => Object.keys(manifest).length > 0);
  const traces = projects.some(({ packages }) =>
    packages.some(({ name }) => name.startsWith('@opentelemetry/')),
  );
  const hasEndpoint = settings.some(([name]) => name.endsWith('_ENDPOINT'));
  return [
    ...entry(
      'no-workspace',
      PACKAGE_RULES,
      unmatched.map(quoted),
      (list) => `Workspaces under ${list}: no package.json is there.`,
    ),
    ...entry('no-packages', PACKAGE_RULES, traces ? [] : names, (list) =>
      isNode
        ? `The packages of ${list}: no OpenTelemetry package is among its installed production dependencies.`
        : `The packages of ${list}: only those of a Node project are checked.`,
    ),
    ...entry(
      'unresolved-variable',
      ['wrong-endpoint', 'tracing-off'],
      [...unresolved],
      (list) => `The full value of ${list}: part of it comes from a variable that is not set here.`,
    ),
    ...entry(
      'no-endpoint',
      ['wrong-endpoint'],
      hasEndpoint ? [] : names,
      (list) =>
        `Where ${list} sends its telemetry: no endpoint is set in .env, .env.local or the shell. One set in code or in a deployment is not seen.`,
    ),
  ];
}
