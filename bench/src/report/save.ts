import { mkdir, readFile, rename, writeFile } from 'node:fs/promises';
import path from 'node:path';
import type { BenchRequest } from '../request.js';
import { toHtml } from './html.js';
import { updatePage } from './markdown.js';
import { type Report, toJson } from './report.js';

/** Writes the reports, and returns their paths. `labIds` gives the order of the labs on the Markdown page. */
export async function saveReport(
  report: Report,
  { out, page }: Pick<BenchRequest, 'out' | 'page'>,
  labIds: string[],
): Promise<string[]> {
  const name = path.join(out, `bench-${report.date.slice(0, 19).replaceAll(':', '-')}`);
  const files = [await write(`${name}.json`, toJson(report)), await write(`${name}.html`, toHtml(report))];
  if (page) files.push(await write(page, await updatePage(await readIfPresent(page), report, labIds)));
  return files;
}

async function write(file: string, text: string): Promise<string> {
  await mkdir(path.dirname(file), { recursive: true });
  await writeFile(`${file}.draft`, text);
  await rename(`${file}.draft`, file);
  return file;
}

function readIfPresent(file: string): Promise<string> {
  return readFile(file, 'utf8').catch((error: NodeJS.ErrnoException) => {
    if (error.code === 'ENOENT') return '';
    throw error;
  });
}
