// The workshop's preload for web: `node --import` it. It hands the labs' files to src/workshop/stand-ins.
// Web's image holds this file and the compiled labs alone, so it imports nothing but Node and types.
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import vm from 'node:vm';
import type { CompiledLab } from '../catalogue/files.js';
import type { WebStandIn } from '../protocol.js';

type Factory = (require: (name: string) => unknown, module: { exports: object }, exports: object) => void;

const compiled = path.join(import.meta.dirname, '../compiled');
const manifest = path.join(compiled, 'manifest.json');
const chosen = JSON.parse(process.env.SPANLAB_STAND_INS ?? '{}') as Record<string, string>;
const all = existsSync(manifest) ? (JSON.parse(readFileSync(manifest, 'utf8')) as CompiledLab[]) : [];
const labs = all.filter(({ id, app, switches }) => app === 'web' && (switches === 'request' || chosen[id]));
// Web refuses any other `?lab=`. The environment also reaches its edge routes.
process.env.SPANLAB_LAB_IDS = all.map(({ id }) => id).join(',');

function standIn({ id, standsFor = '', fault }: CompiledLab, edge?: vm.Context): WebStandIn {
  const side = chosen[id] ?? path.join(compiled, id, 'broken.js');
  const filename = side.replace(/\.js$/, edge ? '.edge.js' : '.nodejs.js');
  // Read now, so that a stack keeps the files that it started with.
  const code = readFileSync(filename, 'utf8');
  // Next's proxy and its pages each have their own copy of what they lend, and so get their own copy of the file.
  const loaded = new WeakMap<object, object>();
  return {
    lab: id,
    standsFor,
    fault: chosen[id] || !fault ? undefined : `labs/${id}/broken.ts cannot be loaded. ${fault}`,
    load<Exports>(lent: Record<string, object | undefined>) {
      const lender = lent['@spanlab/telemetry'] ?? lent;
      if (!loaded.has(lender)) {
        const script = new vm.Script(code, { filename });
        loaded.set(lender, run(edge ? script.runInContext(edge) : script.runInThisContext(), lent));
      }
      return loaded.get(lender) as Exports;
    },
  };
}

function run(factory: Factory, lent: Record<string, object | undefined>): object {
  const module = { exports: {} };
  const require = (name: string): unknown => {
    const found = lent[name] ?? process.getBuiltinModule(name);
    if (!found)
      throw new Error(
        `${name} cannot be imported here. A lab in web can import ${Object.keys(lent).join(', ')}.`,
      );
    return found;
  };
  // Instrumentations look into `require.cache`.
  const { cache, resolve } = createRequire(import.meta.url);
  factory(Object.assign(require, { cache, resolve }), module, module.exports);
  return module.exports;
}

Object.assign(globalThis, { spanlabStandIns: labs.map((lab) => standIn(lab)) });

// Next runs edge routes in a context of their own, which can neither read a file nor evaluate a string.
const setUps = labs.filter(({ switches }) => switches === 'process');
if (setUps.length > 0) {
  const { createContext } = vm;
  vm.createContext = (...args) => {
    const context = createContext(...args);
    if (args[1]?.name === 'Edge Runtime')
      context.spanlabStandIns = setUps.map((lab) => standIn(lab, context));
    return context;
  };
}
