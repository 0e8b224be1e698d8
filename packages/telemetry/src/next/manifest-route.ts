// Bundlers that trace file access, as Next's does, leave alone what comes from getBuiltinModule.
const fs = process.getBuiltinModule('node:fs');

/** The part of Next's server that says where its build is. */
export interface Build {
  distDir: string;
  nextConfig: { basePath?: string; i18n?: { locales: string[] } | null; serverExternalPackages?: string[] };
}

interface Routes {
  fixed: Set<string>;
  /** In the order in which Next tries them. */
  dynamic: { page: string; pattern: RegExp }[];
}

const known = new WeakMap<Build, Routes>();

/** The route that a URL would have reached. Next looks it up only after the proxy has let the request pass. */
export function manifestRoute(build: Build, url: string): string | undefined {
  let routes = known.get(build);
  if (!routes) known.set(build, (routes = readRoutes(build.distDir)));
  const { basePath = '', i18n } = build.nextConfig;
  let path = URL.parse(url, 'http://localhost')?.pathname ?? '';
  for (const prefix of [basePath, ...(i18n?.locales ?? []).map((locale) => `/${locale}`)]) {
    if (`${path}/`.startsWith(`${prefix}/`)) path = path.slice(prefix.length);
  }
  path = path.replace(/\/$/, '') || '/';
  return routes.fixed.has(path) ? path : routes.dynamic.find(({ pattern }) => pattern.test(path))?.page;
}

function readRoutes(distDir: string): Routes {
  function read<Manifest>(name: string): Partial<Manifest> {
    const file = `${distDir}/${name}`;
    // `next dev` writes only some of them.
    return fs.existsSync(file) ? (JSON.parse(fs.readFileSync(file, 'utf8')) as Manifest) : {};
  }
  const { dynamicRoutes = [] } = read<{ dynamicRoutes: { page: string; regex: string }[] }>(
    'routes-manifest.json',
  );
  const pages = Object.keys(read('server/pages-manifest.json'));
  const appRoutes = Object.values(read<Record<string, string>>('app-path-routes-manifest.json')) as string[];
  return {
    fixed: new Set([...pages, ...appRoutes]),
    dynamic: dynamicRoutes.map(({ page, regex }) => ({ page, pattern: new RegExp(regex) })),
  };
}
