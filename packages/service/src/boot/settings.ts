import { z } from 'zod';

export const wholeNumber = (min: number, max: number): z.ZodCoercedNumber =>
  z.coerce.number().int().min(min).max(max);

/** The address of another app, which by default listens on this machine. */
export const serviceUrl = (port: number): z.ZodDefault<z.ZodURL> =>
  z.url({ protocol: /^https?$/ }).default(`http://127.0.0.1:${port}`);

export const databaseUrl = z.string({ error: 'is not set' }).regex(/^postgres(ql)?:\/\//, {
  error: 'must start with postgresql://',
});

/** Parses the environment once. An empty variable counts as unset; a bad one ends the process with one line. */
export function readSettings<Shape extends z.ZodRawShape>(shape: Shape): z.output<z.ZodObject<Shape>> {
  const given = Object.entries(process.env).filter(([, value]) => value !== '');
  const result = z.object(shape).safeParse(Object.fromEntries(given));
  if (result.success) return result.data;
  const faults = result.error.issues.map((issue) => `${issue.path.join('.')}: ${issue.message}`);
  console.error(`Bad setting. ${faults.join('; ')}. See docs/settings.md.`);
  process.exit(1);
}
