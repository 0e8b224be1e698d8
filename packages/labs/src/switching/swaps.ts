import { existsSync, readFileSync } from 'node:fs';
import { registerHooks } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { type CompiledLab, compiledRoot, manifestFile, repositoryRoot } from '../catalogue/files.js';

/** By lab: the compiled file that this process runs, in place of `broken.ts` or of the shop's. Only a second copy has one. */
export const standIns = JSON.parse(process.env.SPANLAB_STAND_INS ?? '{}') as Record<string, string>;

const urlOf = (file: string): string => pathToFileURL(path.resolve(repositoryRoot, file)).href;

/**
 * From now on, when the shop imports a file that a lab swaps, it gets the lab's file instead. That file imports
 * the shop's own, or the next lab's if two swap the same one.
 */
export function swapModules(): void {
  const labs = existsSync(manifestFile)
    ? (JSON.parse(readFileSync(manifestFile, 'utf8')) as CompiledLab[])
    : [];
  const chains = new Map<string, string[]>();
  for (const [shopFile, labFile] of labs.flatMap(({ swaps }) => Object.entries(swaps))) {
    chains.set(urlOf(shopFile), [...(chains.get(urlOf(shopFile)) ?? []), urlOf(labFile)]);
  }
  for (const { id, replaces } of labs) {
    if (replaces && standIns[id]) chains.set(urlOf(replaces), [urlOf(standIns[id])]);
  }
  if (chains.size === 0) return;

  const labCode = [`${urlOf(compiledRoot)}/`, ...Object.values(standIns).map(urlOf)];
  registerHooks({
    resolve(specifier, context, next) {
      const found = next(specifier, context);
      const chain = chains.get(found.url);
      if (!chain) return found;
      const { parentURL = '' } = context;
      const place = chain.indexOf(parentURL);
      if (place < 0 && labCode.some((start) => parentURL.startsWith(start))) return found;
      return { ...found, url: chain[place + 1] ?? found.url };
    },
  });
}
