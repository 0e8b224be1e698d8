import { existsSync } from 'node:fs';
import { InputError } from '@spanlab/doctor';
import { at, decodeText, parseJson, SARIF_FINGERPRINT } from '@spanlab/doctor/report';
import { readFileInput } from './files.js';

const HOW = 'Make one with --format json --output FILE';

interface Saved {
  findings?: { id?: unknown }[];
  known?: { id?: unknown }[];
  runs?: { results?: { partialFingerprints?: Record<string, unknown> }[] }[];
}

/** The ids of the findings in an earlier report. */
export async function readBaseline(file: string): Promise<Set<string>> {
  if (!existsSync(file)) throw new InputError(`${file}: there is no such baseline. ${HOW}`);
  const content = await readFileInput(file);
  return at(file, () => {
    const source = decodeText(content);
    const ids = /^\s*\{/.test(source) ? idsIn(parseJson(source) as Saved) : undefined;
    if (!ids?.every((id) => typeof id === 'string'))
      throw new InputError(`this is not a JSON or SARIF report of the doctor's. ${HOW}`);
    return new Set(ids);
  });
}

function idsIn({ findings, known = [], runs }: Saved): unknown[] | undefined {
  if (Array.isArray(findings)) return findings.concat(known).map((finding) => finding?.id);
  if (!Array.isArray(runs)) return undefined;
  return runs
    .flatMap((run) => run?.results ?? [])
    .map((result) => result?.partialFingerprints?.[SARIF_FINGERPRINT]);
}
