import { readdir } from 'node:fs/promises';
import type { Lab } from './lab.js';

const folder = new URL('./catalogue/', import.meta.url);

/** Every file directly in `catalogue/`, in teaching order. Code that a lab needs beside it goes in a subfolder. */
export async function loadCatalogue(): Promise<Lab[]> {
  const files = (await readdir(folder)).filter((file) => /^[a-z0-9-]+\.[jt]s$/.test(file));
  const labs = await Promise.all(files.map(loadLab));
  return labs.sort((a, b) => a.position - b.position);
}

async function loadLab(file: string): Promise<Lab> {
  const id = file.slice(0, -'.js'.length);
  const { lab } = (await import(new URL(file, folder).href)) as { lab?: Lab };
  if (lab?.id !== id) throw new Error(`catalogue/${file} must export a \`lab\` whose id is "${id}".`);
  return lab;
}
