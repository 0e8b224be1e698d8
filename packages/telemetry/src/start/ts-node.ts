import { onPackage } from '../libraries/loads.js';

const nodeModule = process.getBuiltinModule('node:module');

/**
 * Any `--import` makes Node run the entry file through its ES module loader, which knows nothing of ts-node's hook
 * on `require`. This hands a CommonJS entry back to `require`, where it would have gone without the preload.
 */
export function keepEntryWithTsNode(): void {
  onPackage('ts-node', () => {
    const flags = `${process.execArgv.join(' ')} ${process.env.NODE_OPTIONS ?? ''}`;
    if (!flags.includes('--import')) return;
    const hooks = nodeModule.registerHooks({
      resolve(specifier, context, nextResolve) {
        const resolved = nextResolve(specifier, context);
        const isEntry = context.parentURL === undefined && [...context.conditions].includes('import');
        if (!isEntry || !/^file:.*\.(?:ts|tsx|cts)$/.test(resolved.url)) return resolved;
        queueMicrotask(() => hooks.deregister());
        const isCompiled = Symbol.for('ts-node.register.instance') in process;
        if (!isCompiled || resolved.format?.startsWith('module')) return resolved;
        return { url: requiring(resolved.url), format: 'module' };
      },
    });
  });
}

/** A module that runs the file as `require.main`. */
function requiring(url: string): string {
  const path = JSON.stringify(process.getBuiltinModule('node:url').fileURLToPath(url));
  const source = `process.getBuiltinModule('node:module')._load(${path}, null, true);`;
  return `data:text/javascript,${encodeURIComponent(source)}`;
}
