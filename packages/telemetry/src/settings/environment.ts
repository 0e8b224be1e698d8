import { warnOnce } from '../notices.js';
import { quoted } from '../quoted.js';

// A bad setting must not stop an app, so each reader warns and falls back to the default. As the OpenTelemetry
// specification asks, an empty variable is an unset one, and a choice or a boolean may be in any letter case.

export function envText(name: string): string | undefined {
  return process.env[name]?.trim() || undefined;
}

export function envList(name: string): string[] | undefined {
  const items = envText(name)
    ?.split(',')
    .map((item) => item.trim())
    .filter(Boolean);
  return items?.length ? items : undefined;
}

export function envChoice<T extends string>(name: string, choices: readonly T[]): T | undefined {
  return oneOf(name, envText(name), choices);
}

/** The known choices in a list, each once. A list that has none leaves the default. */
export function envChoices<T extends string>(name: string, choices: readonly T[]): T[] | undefined {
  return someOf(name, envList(name), choices);
}

export function envFlag(name: string): boolean | undefined {
  const choice = envChoice(name, ['true', 'false']);
  return choice && choice === 'true';
}

export function envNumber(name: string, least: number, most: number): number | undefined {
  return inRange(name, envText(name), least, most);
}

export function envInteger(name: string, least: number, most: number): number | undefined {
  const value = envNumber(name, least, most);
  if (value === undefined || Number.isInteger(value)) return value;
  warnOnce(name, `${name} is "${value}", which is ignored. Give a whole number.`);
  return undefined;
}

export function inRange(name: string, given: unknown, least: number, most: number): number | undefined {
  if (given == null || given === '') return undefined;
  const value = typeof given === 'number' || typeof given === 'string' ? Number(given) : NaN;
  if (value >= least && value <= most) return value;
  warnOnce(name, `${name} is ${quoted(given)}, which is ignored. Give a number from ${least} to ${most}.`);
  return undefined;
}

/** Returns the choice as `choices` spells it. */
export function oneOf<T extends string>(
  name: string,
  given: string | undefined,
  choices: readonly T[],
): T | undefined {
  if (given == null || given === '') return undefined;
  const wanted = String(given).toLowerCase();
  const choice = choices.find((known) => known.toLowerCase() === wanted);
  if (choice !== undefined) return choice;
  warnOnce(
    `${name} ${wanted}`,
    `${name} has ${quoted(given)}, which is ignored. Choose from: ${choices.join(', ')}.`,
  );
  return undefined;
}

export function someOf<T extends string>(
  name: string,
  given: readonly string[] | undefined,
  choices: readonly T[],
): T[] | undefined {
  const known = new Set(given?.flatMap((item) => oneOf(name, item, choices) ?? []));
  return known.size > 0 ? [...known] : undefined;
}
