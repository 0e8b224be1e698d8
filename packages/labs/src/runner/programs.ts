import type { ProgramName } from '@spanlab/stack/backends';
import type { Lab } from '../lab.js';

/** Building one takes minutes and a network, so a lab never does. */
export async function installedProgram(name: ProgramName): Promise<string> {
  const { findProgram } = await import('@spanlab/stack/backends');
  return findProgram(name, { neverBuilds: true });
}

/** Throws if a program that the lab runs is not installed. The message says how to get it. */
export async function requirePrograms({ programs = [] }: Lab): Promise<void> {
  for (const name of programs) await installedProgram(name);
}

export function missingProgramOf(lab: Lab): Promise<string | undefined> {
  return requirePrograms(lab).then(
    () => undefined,
    (error: Error) => error.message,
  );
}
