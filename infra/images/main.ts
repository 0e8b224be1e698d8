// Sorts a built checkout into the three images' files, under `images/`. The Dockerfile runs it from the root.
import {
  existsSync,
  linkSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readlinkSync,
  realpathSync,
  symlinkSync,
} from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { packagesOf } from './packages.ts';

const root = process.cwd();

// The lab server is one of them, because its preload and its packages put the labs into the others.
const SERVERS = ['gateway', 'orders', 'leaderboard', 'partners', 'inspector', 'traffic', 'workshop'];
const COMPILERS = ['esbuild', '@typescript/native'];
const STANDALONE = 'apps/web/.next/standalone';

/** Of a third party's files. */
const NEVER_READ = [
  /\.([cm]?[jt]s|css)\.map$/,
  /\/(readme|changelog|history)\.md$/i,
  // Prisma's client has these for five databases, at 13 MB each.
  /\/query_compiler_\w+_bg\.(?!postgresql\.)/,
];

const isNeverRead = (file: string): boolean => NEVER_READ.some((pattern) => pattern.test(file));
const isTypeScript = (file: string): boolean => /\.[cm]?tsx?$/.test(file);

/** The files and links at or under `path`, from the root. */
function filesIn(path: string): string[] {
  if (!lstatSync(path).isDirectory()) return [path];
  return readdirSync(path).flatMap((name) => filesIn(join(path, name)));
}

/** Of a workspace: its link, and those of `parts` that it has. Of any other package: all but the packages in it. */
function filesOfPackage(folder: string, parts: string[]): string[] {
  const installed = relative(root, folder);
  const real = relative(root, realpathSync(folder));
  if (real === installed) {
    const own = readdirSync(real).filter((name) => name !== 'node_modules');
    return own.flatMap((name) => filesIn(join(real, name))).filter((file) => !isNeverRead(file));
  }
  const present = parts.map((part) => join(real, part)).filter((path) => existsSync(path));
  return [installed, ...present.flatMap((path) => filesIn(path))];
}

function place(image: string, files: Iterable<string>, from = '.'): void {
  for (const file of files) {
    const target = join('images', image, relative(from, file));
    mkdirSync(dirname(target), { recursive: true });
    if (lstatSync(file).isSymbolicLink()) symlinkSync(readlinkSync(file), target);
    else linkSync(file, target);
  }
}

const servers = packagesOf(
  root,
  SERVERS.map((name) => `@spanlab/${name}`),
  { without: COMPILERS },
);
const services = new Set(
  servers
    .flatMap((folder) => filesOfPackage(folder, ['package.json', 'dist', 'prisma']))
    .filter((file) => !isTypeScript(file))
    .concat('package.json'),
);
place('services', services);

// Next's standalone output carries its own dependencies.
place('web', filesIn(STANDALONE), STANDALONE);
place('web', ['packages/labs/dist/switching/web.mjs', ...filesIn('packages/labs/dist/compiled')]);

// What the lab server has beyond the services: it checks and compiles an edit against the shop's source.
const types = readdirSync('node_modules/@types').map((name) => `@types/${name}`);
const workshop = new Set([
  ...[
    ...servers,
    ...packagesOf(root, [...COMPILERS, ...types]),
    // Without Next's own compiler and image library, which only its build needs.
    ...packagesOf(root, ['@spanlab/web'], { optional: false }),
  ].flatMap((folder) => filesOfPackage(folder, ['package.json', 'tsconfig.json', 'dist', 'src', 'prisma'])),
  ...['tsconfig.base.json', 'labs', STANDALONE].flatMap((path) => filesIn(path)),
]);
place(
  'workshop',
  [...workshop].filter((file) => !services.has(file)),
);
mkdirSync('images/empty');
