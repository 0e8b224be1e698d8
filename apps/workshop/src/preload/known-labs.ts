import { existsSync, readFileSync } from 'node:fs';

const manifest = new URL('../compiled/manifest.json', import.meta.resolve('@spanlab/labs/switch'));
const labs = existsSync(manifest) ? (JSON.parse(readFileSync(manifest, 'utf8')) as { id: string }[]) : [];

/** The labs that were compiled when this process started. None, in a checkout without `labs/`. */
export const LAB_IDS: readonly string[] = labs.map(({ id }) => id);
