// Asynchronous loader hooks, for the versions of Node whose synchronous ones change how CommonJS loads.
import type { InitializeHook, LoadHook } from 'node:module';
import { fileURLToPath } from 'node:url';
import { withReport } from './import-report.js';
import { locate } from './library.js';

/** By package, the exports that its patches replace. */
export type Replaced = Record<string, string[]>;

let packages: Replaced = {};

export const initialize: InitializeHook<Replaced> = (data) => {
  packages = data;
};

export const load: LoadHook = async (url, context, nextLoad) => {
  const loaded = await nextLoad(url, context);
  if (loaded.format !== 'module' || !loaded.source || !url.startsWith('file:')) return loaded;
  const name = locate(fileURLToPath(url))?.library.name ?? '';
  if (!Object.hasOwn(packages, name)) return loaded;
  return { ...loaded, source: withReport(loaded.source, url, packages[name] ?? []) };
};
