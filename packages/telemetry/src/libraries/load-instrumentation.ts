import { metrics, type MeterProvider } from '@opentelemetry/api';
import { mongoShape } from '../databases/mongo-shape.js';
import { contained } from '../notices.js';
import { ownFile } from '../own-file.cjs';
import { requireFrom } from './app-package.js';
import { leaveQueriesToDrivers, markCallsOf } from './doubles.js';
import { warnOfEarlyLoad } from './library.js';
import { notTraced, onLoad, type Library } from './loads.js';
import { withOwnApi } from './own-api.js';

interface Patcher {
  name: string;
  supportedVersions: string[];
  patch?(exports: unknown, version: string): unknown;
}

interface Definition extends Patcher {
  files: Patcher[];
}

interface Instrumentation {
  getModuleDefinitions(): Definition[];
  isEnabled(): boolean;
  setMeterProvider(provider: MeterProvider): void;
}

type Satisfies = (version: string, range: string, options: object) => boolean;

const CONFIGS: Record<string, object | undefined> = {
  mongoose: {
    dbStatementSerializer: contained(
      'Reading a mongoose query',
      (_operation: string, { condition, aggregatePipeline }: Record<string, unknown>) => {
        const query = condition ?? aggregatePipeline;
        return query === undefined ? undefined : mongoShape(query);
      },
    ),
  },
};
const instrumentations = new Map<string, Instrumentation>();
const { isModuleNamespaceObject } = process.getBuiltinModule('node:util').types;

/** Applies an upstream instrumentation's patches to one copy of a library, as its files load. */
export function instrument(name: string, library: Library, early: boolean): void {
  const own = ownFile('index.js');
  if (!own || !process.getBuiltinModule('node:fs').existsSync(own))
    return notTraced(library, '@spanlab/telemetry is inside a bundle. Mark both as external');
  const require = requireFrom(own);
  const instrumentation = instrumentations.get(name) ?? withOwnApi(require, () => create(name, require));
  const satisfies = require('semver/functions/satisfies') as Satisfies;
  const fits = ({ supportedVersions }: Patcher): boolean =>
    satisfies(library.version, supportedVersions.join(' || '), { includePrerelease: true });

  const definitions = instrumentation.getModuleDefinitions().filter((one) => one.name === library.name);
  if (!definitions.some(fits)) {
    // The AWS SDK has moved the code to patch between its packages, so each version fits only some of them.
    if (name === 'aws-sdk') return;
    const range = definitions.flatMap(({ supportedVersions }) => supportedVersions).join(' || ');
    return notTraced(library, `its upstream instrumentation supports ${range}`);
  }
  for (const definition of definitions) {
    for (const file of definition.files.filter(fits)) {
      watch(library, file, file.name.slice(library.name.length + 1).replaceAll('\\', '/'));
    }
    if (definition.patch && fits(definition)) watch(library, definition);
  }
  if (name === 'knex') leaveQueriesToDrivers(library);
  if (early) warnOfEarlyLoad(library);
}

function create(name: string, require: NodeJS.Require): Instrumentation {
  const exported = require(`@opentelemetry/instrumentation-${name}`) as Record<
    string,
    new (config: object) => Instrumentation
  >;
  const [, Class] = Object.entries(exported).find(([key]) => key.endsWith('Instrumentation')) ?? [];
  if (!Class) throw new Error(`@opentelemetry/instrumentation-${name} exports no instrumentation`);
  // Enabling it would add its own module hooks, which miss `import`, aliases and what is loaded already.
  const instrumentation = new Class({ ...CONFIGS[name], enabled: false });
  instrumentation.isEnabled = () => true;
  // Some make their instruments only here.
  instrumentation.setMeterProvider(metrics.getMeterProvider());
  if (name === 'mongoose') markCallsOf(instrumentation);
  instrumentations.set(name, instrumentation);
  return instrumentation;
}

function watch(library: Library, patcher: Patcher, file?: string): void {
  const patched = new Set<unknown>();
  onLoad<Record<string, unknown>>({ name: library.name, file }, (exports, { directory }) => {
    if (directory !== library.directory) return undefined;
    if (!isModuleNamespaceObject(exports)) {
      const replacement = patcher.patch?.(exports, library.version) ?? exports;
      patched.add(replacement);
      return replacement;
    }
    // An ES module entry often only passes on the CommonJS one.
    if (patched.has(exports.default)) return undefined;
    // Upstream may assign to what it is given, and a namespace is read-only.
    patcher.patch?.({ ...exports, [Symbol.toStringTag]: 'Module' }, library.version);
    return undefined;
  });
}
