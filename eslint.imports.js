// No import cycles, and imports point one way. docs/architecture.md gives the reasons.
import { existsSync, globSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { defineConfig } from 'eslint/config';
import { createNodeResolver, importX } from 'eslint-plugin-import-x';

const root = import.meta.dirname;
const manifestOf = (folder) => JSON.parse(readFileSync(join(root, folder, 'package.json'), 'utf8'));
const workspaces = globSync(
  manifestOf('.').workspaces.map((pattern) => `${pattern}/package.json`),
  { cwd: root },
).map(dirname);

const APPS = workspaces.filter((folder) => folder.startsWith('apps/'));
const PACKAGES = workspaces.filter((folder) => folder.startsWith('packages/'));
const TOOLS = ['bench', 'e2e', 'infra', 'scripts'];

/** What people copy. Every other package belongs to the workshop. */
const SHOP_PACKAGES = ['packages/telemetry', 'packages/service', 'packages/problem'];
const SHOP_SERVICES = ['apps/gateway', 'apps/orders', 'apps/leaderboard', 'apps/partners'];
/** Web holds both halves. The rest of its source is the shop's. */
const WEB_WORKSHOP = ['workshop', 'app/(workshop)', 'app/api/workshop'].map(
  (folder) => `apps/web/src/${folder}`,
);

/** All that the shop's pages know of the wing: the side that a visitor chose, and where a lab's file comes in. */
const WEB_DOORS = ['variants', 'stand-ins'].map((folder) => `apps/web/src/workshop/${folder}`);
const BEHIND_DOORS = [...WEB_WORKSHOP.slice(1), ...globSync('apps/web/src/workshop/*', { cwd: root })];

const without = (folders, ...left) => folders.filter((folder) => !left.includes(folder));
const WORKSHOP_PACKAGES = without(PACKAGES, ...SHOP_PACKAGES);

/** `target` may not import `from`. */
const LAYERS = [
  { target: PACKAGES, from: [...APPS, 'labs', ...TOOLS], message: 'A package imports only packages.' },
  { target: APPS, from: ['labs', ...TOOLS], message: 'Imports point one way: labs → apps → packages.' },
  ...APPS.map((app) => ({
    target: app,
    from: without(APPS, app),
    message: 'No app imports another. Move what they share into a package.',
  })),
  {
    target: 'packages/telemetry/src',
    from: without(PACKAGES, 'packages/telemetry'),
    message: 'People copy packages/telemetry out, so it imports nothing from this repository.',
  },
];

const HALVES = {
  target: [...SHOP_SERVICES, ...SHOP_PACKAGES, 'apps/web'].map((folder) => `${folder}/src`),
  from: [...WORKSHOP_PACKAGES, ...without(BEHIND_DOORS, ...WEB_DOORS)],
  message: 'The shop never imports the workshop.',
};

const files = createNodeResolver({
  extensions: ['.ts', '.tsx', '.js'],
  extensionAlias: { '.js': ['.ts', '.tsx', '.js'] },
});
const byName = new Map(workspaces.map((folder) => [manifestOf(folder).name, folder]));

/** Finds the source of our own modules, built or not. It finds no other package, so none is parsed. */
function resolve(specifier, importer) {
  if (specifier.startsWith('.')) return files.resolve(specifier, importer);
  if (specifier.startsWith('@/'))
    return files.resolve(join(root, 'apps/web/src', specifier.slice(2)), importer);
  const [scope, name, ...subpath] = specifier.split('/');
  const folder = byName.get(`${scope}/${name}`);
  if (!folder) return { found: false };
  const entry = join(root, folder, 'src', ...subpath);
  const path =
    [`${entry}.ts`, join(entry, 'index.ts')].find(existsSync) ?? join(root, folder, 'package.json');
  return { found: true, path };
}

const forbid = (...zones) => ({
  'import-x/no-restricted-paths': ['error', { basePath: root, zones }],
});
/** Parentheses mean something in a glob. */
const within = (folder) => `${folder.replace(/[()]/g, '\\$&')}/**`;

export default defineConfig(
  {
    plugins: { 'import-x': importX },
    settings: {
      'import-x/extensions': ['.ts', '.tsx', '.js'],
      'import-x/resolver-next': [{ interfaceVersion: 3, name: 'spanlab', resolve }],
    },
    rules: {
      // A cycle of types runs, but its files can no more be read one at a time than those of any other.
      'import-x/no-cycle': ['error', { includeTypes: true }],
      'import-x/no-self-import': 'error',
      ...forbid(...LAYERS, HALVES),
    },
  },
  // Nothing imports a test, so no cycle passes through one.
  { files: ['**/*.test.ts'], rules: { 'import-x/no-cycle': 'off' } },
  { files: WEB_WORKSHOP.map(within), rules: forbid(...LAYERS) },
  {
    files: ['packages/*/src/**'],
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector: 'Literal[value=/\\.\\.\\u002Fapps\\u002F/]',
          message: 'No package reaches into an app. Move what it needs into a package.',
        },
      ],
    },
  },
  {
    files: ['{apps,packages}/*/src/**', 'labs/**'],
    ignores: ['packages/stack/src/processes/**', 'packages/telemetry/**', '**/*.test.ts'],
    rules: {
      'no-restricted-imports': [
        'error',
        ...['node:child_process', 'child_process'].map((name) => ({
          name,
          importNames: ['spawn', 'fork'],
          message: 'Use @spanlab/stack/processes, whose children cannot outlive their parent.',
        })),
      ],
    },
  },
);
