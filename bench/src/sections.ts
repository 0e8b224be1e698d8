import type { Lab } from '@spanlab/labs';
import { measureLab } from './labs/index.js';
import type { BenchOptions, BenchSection } from './section.js';

/** Each is a folder whose index.ts exports `run`. They are loaded on demand, since some bring whole SDKs. */
export const SECTION_IDS = ['overhead', 'size', 'doctor', 'startup', 'soak'] as const;
export type SectionId = (typeof SECTION_IDS)[number];

export interface Measured extends BenchSection {
  isLab: boolean;
}

export interface Failure {
  id: string;
  error: string;
}

/** One section at a time, so that none competes with another. A failure does not stop the rest. */
export async function* measureAll(
  { labs, sections }: { labs: Lab[]; sections: SectionId[] },
  options: BenchOptions,
): AsyncGenerator<Measured | Failure> {
  const jobs = [
    ...labs.map((lab) => ({ id: lab.id, isLab: true, run: () => measureLab(lab, options) })),
    ...sections.map((id) => ({ id, isLab: false, run: () => runSection(id, options) })),
  ];
  for (const { id, isLab, run } of jobs) {
    if (options.signal.aborted) return;
    yield await run().then(
      (section): Measured => ({ ...section, isLab }),
      (error: unknown): Failure => ({ id, error: error instanceof Error ? error.message : String(error) }),
    );
  }
}

async function runSection(id: SectionId, options: BenchOptions): Promise<BenchSection> {
  const { run } = (await import(`./${id}/index.js`)) as { run(options: BenchOptions): Promise<BenchSection> };
  return run(options);
}
