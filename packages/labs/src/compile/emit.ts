import { mkdir, writeFile } from 'node:fs/promises';
import path from 'node:path';
import type { BuildFailure, BuildOptions, Plugin } from 'esbuild';
import { appFolder, labsRoot, repositoryRoot } from '../catalogue/files.js';
import type { LentModule } from '../protocol.js';
import { builtFileOf, resolveSource } from './imports.js';

export interface Emit {
  source: string;
  /** A `.js` file. For web there are two beside it instead, `.nodejs.js` and `.edge.js`. */
  output: string;
  rootDirs: string[];
  forWeb: boolean;
  /** Takes in the lab's other files, so that no stack names their folder. */
  inlinesLabs?: boolean;
}

const LENT: Record<LentModule, true> = {
  '@sentry/nextjs': true,
  '@spanlab/telemetry': true,
  '@spanlab/telemetry/next': true,
  'next/cache': true,
  'next/headers': true,
  'next/server': true,
  react: true,
  zod: true,
};

/**
 * Turns one file into JavaScript, without looking at its types. Resolves to the message when it cannot, and
 * then writes a file that throws that message, so that only what uses the file is harmed.
 */
export async function emit(job: Emit): Promise<string | undefined> {
  const { build } = await import('esbuild');
  const targets = job.forWeb ? [forWeb(job, 'nodejs'), forWeb(job, 'edge')] : [forNode(job)];
  let fault: string | undefined;
  for (const target of targets) {
    try {
      await build({
        entryPoints: [job.source],
        absWorkingDir: repositoryRoot,
        bundle: true,
        target: 'es2024',
        sourcemap: 'external',
        sourcesContent: false,
        logLevel: 'silent',
        plugins: [relativeImports(job, target.outfile)],
        ...target,
      });
    } catch (error) {
      const message = messageOf(error as BuildFailure);
      // The edge runtime lacks much of Node. That matters only to a file that is loaded there.
      if (target === targets[0]) fault = message;
      const throwing = `throw new Error(${JSON.stringify(message)});`;
      await mkdir(path.dirname(target.outfile), { recursive: true });
      await writeFile(target.outfile, `${target.banner?.js ?? ''}${throwing}${target.footer?.js ?? ''}`);
    }
  }
  return fault;
}

type Target = BuildOptions & { outfile: string };

function forNode({ output }: Emit): Target {
  const tsconfig = path.join(repositoryRoot, 'tsconfig.base.json');
  return { outfile: output, platform: 'node', format: 'esm', packages: 'external', tsconfig };
}

/** Next's build must not depend on a lab, so its file is one function that web calls when it runs. */
function forWeb({ output }: Emit, runtime: 'nodejs' | 'edge'): Target {
  return {
    outfile: output.replace(/\.js$/, `.${runtime}.js`),
    format: 'cjs',
    platform: runtime === 'edge' ? 'browser' : 'node',
    conditions: runtime === 'edge' ? ['edge-light', 'worker', 'module'] : undefined,
    define: { 'process.env.NEXT_RUNTIME': JSON.stringify(runtime), 'process.env.NODE_ENV': '"production"' },
    // The edge runtime has these of Node's modules.
    external: [...Object.keys(LENT), 'node:*', 'async_hooks', 'buffer', 'events', 'util'],
    supported: { 'dynamic-import': false },
    tsconfig: path.join(appFolder('web'), 'tsconfig.json'),
    banner: { js: '(function (require, module, exports) {' },
    footer: { js: '})' },
  };
}

/** On Node, a file of the shop or of a lab stays a module of its own, so that the process has one copy of it. */
function relativeImports({ rootDirs, forWeb, inlinesLabs }: Emit, outfile: string): Plugin {
  return {
    name: 'root-dirs',
    setup({ onResolve }) {
      onResolve({ filter: /^\.\.?\// }, ({ path: specifier, resolveDir }) => {
        if (resolveDir.includes('/node_modules/')) return undefined;
        const source = resolveSource(specifier, resolveDir, rootDirs);
        const isInlined = forWeb || (inlinesLabs && source?.startsWith(labsRoot + path.sep));
        const built = source && !isInlined && builtFileOf(source);
        if (!built) return source ? { path: source } : undefined;
        return { path: `./${path.relative(path.dirname(outfile), built)}`, external: true };
      });
    },
  };
}

function messageOf({ errors, message }: BuildFailure): string {
  if (!errors?.length) return message;
  return errors
    .map(({ text, location: at }) => (at ? `${at.file}(${at.line},${at.column + 1}): error: ${text}` : text))
    .join('\n');
}
