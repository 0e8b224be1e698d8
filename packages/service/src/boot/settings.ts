import { readFileSync } from 'node:fs';
import { z } from 'zod';

export const wholeNumber = (min: number, max: number): z.ZodCoercedNumber =>
  z.coerce.number().int().min(min).max(max);

/** The address of another app, which by default listens on this machine. */
export const serviceUrl = (port: number): z.ZodDefault<z.ZodURL> =>
  z.url({ protocol: /^https?$/ }).default(`http://127.0.0.1:${port}`);

export const databaseUrl = z.string({ error: 'is not set' }).regex(/^postgres(ql)?:\/\//, {
  error: 'must start with postgresql://',
});

function refuse(fault: string): never {
  console.error(`Bad setting. ${fault}. See docs/settings.md.`);
  process.exit(1);
}

/** A secret that is not set may be in the file that `NAME_FILE` names, which is how containers get theirs. */
function secretFromFile(name: string): string | undefined {
  const file = /_(SECRET|KEY)$/.test(name) && process.env[`${name}_FILE`];
  try {
    return file ? readFileSync(file, 'utf8').trim() : undefined;
  } catch (error) {
    return refuse(`${name}_FILE: ${(error as Error).message}`);
  }
}

/** Parses the environment once. An empty variable counts as unset; a bad one ends the process with one line. */
export function readSettings<Shape extends z.ZodRawShape>(shape: Shape): z.output<z.ZodObject<Shape>> {
  const given = Object.keys(shape).map((name) => [name, process.env[name] || secretFromFile(name)]);
  const result = z.object(shape).safeParse(Object.fromEntries(given));
  if (result.success) return result.data;
  const faults = result.error.issues.map((issue) => `${issue.path.join('.')}: ${issue.message}`);
  return refuse(faults.join('; '));
}
