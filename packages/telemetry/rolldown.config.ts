// Joins tsc's ES modules and the SDK's into the few files that Node loads. Node spends more on finding and linking a
// module than on running it, and these were 400. Edge and browser code get dist/esm as it is, and Jest dist/cjs.
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { defineConfig, type Plugin } from 'rolldown';

const BUILT = resolve('dist/esm');

const ENTRIES = [
  ...['index', 'register', 'nest/index', 'next/index', 'sentry/index', 'testing/index'],
  // The program of the last export.
  'export/courier',
  // Not exported. The tests reach the bundle's own hooks through them.
  ...['libraries/loads', 'errors/reporters'],
];
/** Each runs on a thread of its own, which must not load the rest. */
const THREADS = ['libraries/import-thread', 'stalls/lookout'];
/** What every process loads, and so one file holds. */
const CORE = ['index.js', 'start/start.js'].map((file) => join(BUILT, file));

/** Copied as they are: they `require` a module at the moment that it is needed, or ask for `__dirname`. */
const commonJs = readdirSync('src', { recursive: true, encoding: 'utf8' })
  .filter((file) => file.endsWith('.cts'))
  .map((file) => join(BUILT, file.replace(/\.cts$/, '.cjs')));
const required = commonJs.flatMap((file) =>
  Array.from(readFileSync(file, 'utf8').matchAll(/(?<!\.)\brequire\('(\.[^']+\.js)'\)/g), ([, path = '']) =>
    resolve(dirname(file), path),
  ),
);

const nameOf = (file: string): string => relative(BUILT, file).replaceAll(sep, '/');

/** The API is shared with the app, and the other exporters are loaded only by those who choose them. */
function isInstalledApart(id: string): boolean {
  return /^(?:node:|@nestjs\/|@grpc\/|pino(?:$|-)|@opentelemetry\/(?:api$|exporter-))/.test(id);
}

/** The SDK's packages pin each other as we pin them, but npm may install one version in several places. */
const oneCopyOfSdk: Plugin = {
  name: 'one-copy-of-sdk',
  resolveId(id) {
    return /^@opentelemetry\/(?:core|resources|sdk-\w+)$/.test(id) ? this.resolve(id, CORE[0]) : null;
  },
};

const copyCommonJs: Plugin = {
  name: 'copy-commonjs',
  resolveId(id, importer) {
    const file = importer && resolve(dirname(importer), id);
    return file && commonJs.includes(file) ? { id: file, external: 'relative' } : null;
  },
  generateBundle() {
    for (const file of commonJs) {
      const source = readFileSync(file, 'utf8').replace(/^\/\/# sourceMappingURL=.*/m, '');
      this.emitFile({ type: 'asset', fileName: nameOf(file), source });
    }
  },
};

function titleOf(folder: string): string {
  const { name, version } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')) as Record<
    string,
    string
  >;
  return `${name} ${version}`;
}

/** The SDK's licence asks that a copy of its code comes with a copy of the licence. */
const listLicences: Plugin = {
  name: 'list-licences',
  generateBundle() {
    const folders = [...this.getModuleIds()].flatMap(
      (id) => /^.*[\\/]node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+/.exec(id) ?? [],
    );
    const titles = new Map<string, string[]>();
    for (const folder of new Set(folders.sort())) {
      const text = readFileSync(join(folder, 'LICENSE'), 'utf8');
      titles.set(text, [...(titles.get(text) ?? []), titleOf(folder)]);
    }
    const texts = [...titles].map(([text, names]) => `${names.join('\n')}\n\n${text}`);
    this.emitFile({ type: 'asset', fileName: 'LICENSES.txt', source: texts.join('\n\n') });
  },
};

const inputs = (files: string[]): Record<string, string> =>
  Object.fromEntries(files.map((file) => [nameOf(file).replace(/\.js$/, ''), file]));
const built = (name: string): string => join(BUILT, `${name}.js`);

export default defineConfig([
  {
    input: inputs([...ENTRIES.map(built), ...required]),
    platform: 'node',
    external: isInstalledApart,
    plugins: [oneCopyOfSdk, copyCommonJs, listLicences],
    preserveEntrySignatures: 'allow-extension',
    output: {
      dir: 'dist',
      chunkFileNames: 'chunks/[name].js',
      minifyInternalExports: false,
      comments: { jsdoc: false },
      codeSplitting: { groups: [{ name: 'core', test: (id) => CORE.includes(id) }] },
    },
  },
  ...THREADS.map((name) => ({
    input: built(name),
    platform: 'node' as const,
    output: { file: `dist/${name}.js` },
  })),
]);
