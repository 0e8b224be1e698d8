import { contained, warnOnce } from '../notices.js';
import { ownFile } from '../own-file.cjs';
import { readManifest, requireFrom } from './app-package.js';

interface Instrumentation {
  getModuleDefinitions(): { name: string; supportedVersions: string[] }[];
}

interface ImportHooks {
  supportsSyncHooks(): boolean;
  register(options: { include: string[] }): void;
}

/** Follows a chain of dependencies from this package, so each is the very copy that the one before it uses. */
function requireVia(...packages: string[]): NodeJS.Require | undefined {
  const own = ownFile('index.js');
  return own ? packages.reduce((from, name) => requireFrom(from.resolve(name)), requireFrom(own)) : undefined;
}

const ALL = '@opentelemetry/auto-instrumentations-node';

/** Loads one instrumentation of the upstream collection. Its index would load all forty. */
export const loadInstrumentation = contained(
  'Loading an upstream instrumentation',
  (name: string, library: string, directory: string): boolean => {
    const require = requireVia(ALL);
    if (!require) {
      warnOnce(
        `library ${library}`,
        `${library} gets no spans, because @spanlab/telemetry is inside a bundle. Mark both as external.`,
      );
      return false;
    }
    const exported = require(`@opentelemetry/instrumentation-${name}`) as Record<
      string,
      new () => Instrumentation
    >;
    const [, Class] = Object.entries(exported).find(([key]) => key.endsWith('Instrumentation')) ?? [];
    if (!Class) throw new Error(`@opentelemetry/instrumentation-${name} exports no instrumentation`);
    checkVersion(new Class(), library, readManifest(directory)?.version ?? '');
    return true;
  },
);

/** Upstream skips a version that it does not know, in silence. */
function checkVersion(instrumentation: Instrumentation, library: string, version: string): void {
  // `redis` 4 and later is a shell around @redis/client.
  if (library === 'redis') return;
  const definitions = instrumentation.getModuleDefinitions().filter(({ name }) => name === library);
  const range = definitions.flatMap(({ supportedVersions }) => supportedVersions).join(' || ');
  const satisfies = requireVia()?.('semver/functions/satisfies') as (
    version: string,
    range: string,
  ) => boolean;
  if (range === '' || satisfies(version, range)) return;
  warnOnce(
    `library ${library}`,
    `${library} ${version} gets no spans: its upstream instrumentation supports ${range}.`,
  );
}

/** `import` does not pass through the hook that upstream puts on `require`. */
export const hookImports = contained('Hooking imports', (libraries: string[]): void => {
  const hooks = requireVia(
    ALL,
    '@opentelemetry/instrumentation',
  )?.('import-in-the-middle/register-hooks.mjs') as ImportHooks;
  if (hooks.supportsSyncHooks()) return hooks.register({ include: libraries });
  warnOnce(
    'import hooks',
    `On this Node, ${libraries.join(', ')} may get no spans when loaded with import. Use Node 22.22.3, 24.11.1 or later.`,
  );
});
