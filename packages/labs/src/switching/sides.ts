// What a lab's switch.ts uses. It runs inside the shop's processes and threads, so it loads little.
import { AsyncLocalStorage } from 'node:async_hooks';
import type { IncomingMessage, ServerResponse } from 'node:http';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { getBaggage, logger } from '@spanlab/telemetry';
import { standIns } from './swaps.js';

export { swapModules } from './swaps.js';

export const VARIANT = 'spanlab.variant';
export const LAB = 'spanlab.lab';

export interface Sides<Module> {
  /** Whether this request asked for the broken side, and there is one. */
  isBroken(): boolean;
  /** The side that this request asked for. */
  pick(): Module;
  /** The broken side, or the shop's where that cannot be loaded. It is there once `loaded` has settled. */
  broken(): Module;
  loaded: Promise<void>;
  /** Whether the broken side is an edit that is being graded, in a process that serves nobody else. */
  isEdit: boolean;
}

/** The request that is being served. The workshop's middleware sets it. */
export const serving = new AsyncLocalStorage<{
  request: IncomingMessage & { query: Record<string, unknown> };
  response: ServerResponse;
}>();

const faults = new Map<string, Promise<string | undefined>>();
const cleanUps: (() => unknown)[] = [];

/** The lab that a file belongs to, from its `import.meta.url`. */
export function labOf(url: string): string {
  return path.basename(path.dirname(fileURLToPath(url)));
}

/** Whether this request asked for the broken side, of every lab on its path or of this one. */
export function asksForBroken(labId: string): boolean {
  return getBaggage(VARIANT) === 'broken' && (getBaggage(LAB) ?? labId) === labId;
}

/**
 * Pairs the shop's module with the `broken.ts` beside the calling file.
 *
 * @example
 * const side = sides(import.meta.url, shop);
 * export const price: typeof shop.price = (...args) => side.pick().price(...args);
 */
export function sides<Module extends object>(switchUrl: string, shop: Module): Sides<Module> {
  const labId = labOf(switchUrl);
  const edit = standIns[labId];
  let broken = shop;

  async function load(): Promise<undefined> {
    const found = (await import(
      (edit ? pathToFileURL(edit) : new URL('broken.js', switchUrl)).href
    )) as Module;
    const missing = Object.keys(shop).filter((name) => !(name in found));
    if (missing.length > 0) throw new Error(`It must export ${missing.join(' and ')}.`);
    broken = found;
  }
  // Not awaited: the file imports parts of the shop, which may be waiting for the switch.
  const fault = load().catch((error: unknown) => {
    const message = `labs/${labId}/broken.ts cannot be loaded. ${error instanceof Error ? error.message : error}`;
    logger.warn({ err: error }, message);
    return message;
  });
  faults.set(labId, fault);

  const isBroken = (): boolean => broken !== shop && asksForBroken(labId);
  return {
    isBroken,
    pick: () => (isBroken() ? broken : shop),
    broken: () => broken,
    loaded: fault.then(() => undefined),
    isEdit: edit !== undefined,
  };
}

/** Waits for every broken file of this process, and says why that of `labId` could not be loaded. */
export async function faultOf(labId: string | undefined): Promise<string | undefined> {
  await Promise.all(faults.values());
  return labId === undefined ? undefined : faults.get(labId);
}

/** Registers something to close, such as a pool, once the service has answered its last request. */
export function afterLastRequest(cleanUp: () => unknown): void {
  cleanUps.push(cleanUp);
}

export async function cleanUpSwitches(): Promise<void> {
  await Promise.allSettled(cleanUps.splice(0).map(async (cleanUp) => cleanUp()));
}
