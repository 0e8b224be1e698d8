import { subscribe } from '../subscribe.js';
import { appRequire } from './app-package.js';

/** A CommonJS load, as Node publishes it. When an ES module imports the file, `id` is its path. */
export interface ModuleLoad {
  id: string;
  parentFilename?: string;
  result?: unknown;
}

export function onRequiring(listener: (load: ModuleLoad) => void): void {
  subscribe('tracing:module.require:start', listener);
}

export function onRequired(listener: (load: ModuleLoad) => void): void {
  subscribe('tracing:module.require:end', listener);
}

/** The file and exports of each CommonJS module that has finished loading. */
export function loadedModules(): [string, unknown][] {
  return Object.entries(appRequire().cache).flatMap(([file, module]) =>
    module?.loaded ? [[file, module.exports]] : [],
  );
}
