import { readFile } from 'node:fs/promises';
import type { Lab } from './lab.js';
import type { LabDetail, LabSummary, SourceFile, Variant } from './protocol.js';
import { rulesOf } from './runner/judge.js';
import { sourceFile, sourcePath } from './sources/files.js';

export function summarize(lab: Lab): LabSummary {
  return { id: lab.id, title: lab.title, kind: lab.kind, symptom: lab.symptom, rules: rulesOf(lab) };
}

export async function describe(lab: Lab): Promise<LabDetail> {
  const read = async (variant: Variant): Promise<SourceFile> => ({
    path: sourcePath(lab, variant),
    text: await readFile(sourceFile(lab, variant), 'utf8'),
  });
  const sources = { broken: await read('broken'), fixed: await read('fixed') };
  return { ...summarize(lab), hints: lab.hints, lesson: lab.lesson, measures: lab.measures, sources };
}
