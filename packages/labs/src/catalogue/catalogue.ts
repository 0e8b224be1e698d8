import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { compileErrorOf } from '../compile/types.js';
import type { Handout, Lab, LabDefinition } from '../lab.js';
import type { LabDetail, LabSummary, SourceFile, Variant } from '../protocol.js';
import { rulesOf } from '../runner/judge.js';
import { missingProgramOf } from '../runner/programs.js';
import { compiledFile, labIds, labsRoot, sourceFile, sourcePath } from './files.js';
import { gradeOf } from './grades.js';
import { parseHandout } from './handout.js';
import { originalOf } from './originals.js';

/** Every folder of `labs/`, in teaching order. One that cannot be loaded is reported, and left out. */
export async function loadCatalogue(): Promise<Lab[]> {
  const labs: Lab[] = [];
  for (const id of labIds()) {
    try {
      labs.push({ ...(await loadDefinition(id)), ...(await readHandout(id)), id });
    } catch (error) {
      console.error(`labs/${id} is left out. ${(error as Error).message}`);
    }
  }
  return labs.sort((a, b) => a.position - b.position);
}

export async function loadDefinition(id: string): Promise<LabDefinition> {
  if (!/^[a-z][a-z0-9-]{0,31}$/.test(id)) {
    throw new Error(
      'Its name must be up to 32 lower-case letters, digits and hyphens, and start with a letter.',
    );
  }
  const { lab } = (await import(pathToFileURL(compiledFile(id, 'lab')).href)) as { lab?: LabDefinition };
  if (!lab) throw new Error('Its lab.ts must export `lab`.');
  return lab;
}

async function readHandout(id: string): Promise<Handout> {
  return parseHandout(await readFile(path.join(labsRoot, id, 'README.md'), 'utf8'));
}

export function summarize(lab: Lab): LabSummary {
  const { id, title, kind, symptom } = lab;
  return {
    id,
    title,
    kind,
    symptom,
    file: sourcePath(lab, 'broken'),
    rules: rulesOf(lab),
    hasIncident: lab.incident !== undefined,
    grade: gradeOf(lab),
  };
}

/** The lab as its files are on disk now. */
export async function describe(loaded: Lab): Promise<LabDetail> {
  // A handout that is being edited may lack a section for a moment.
  const lab = { ...loaded, ...(await readHandout(loaded.id).catch(() => undefined)) };
  const read = async (variant: Variant): Promise<SourceFile> => ({
    path: sourcePath(lab, variant),
    text: await readFile(sourceFile(lab, variant), 'utf8').catch(() => ''),
  });
  const [broken, original] = [await read('broken'), originalOf(lab)];
  const isEdited = original !== undefined && original !== broken.text;
  const sources = {
    broken,
    fixed: await read('fixed'),
    ...(isEdited && { original: { ...broken, text: original } }),
  };
  const { question, causes, hints, lesson, measures } = lab;
  return {
    ...summarize(lab),
    question,
    causes,
    hints,
    lesson,
    measures,
    sources,
    compileError: await compileErrorOf(lab),
    missing: await missingProgramOf(lab),
  };
}
