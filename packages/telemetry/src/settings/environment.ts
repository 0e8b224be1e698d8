import { warnOnce } from '../notices.js';

// A bad setting must not stop an app, so each reader warns and falls back to the default.

export function envText(name: string): string | undefined {
  return process.env[name]?.trim() || undefined;
}

export function envList(name: string): string[] | undefined {
  return envText(name)
    ?.split(',')
    .map((item) => item.trim())
    .filter(Boolean);
}

export function envFlag(name: string): boolean | undefined {
  const choice = oneOf(name, envText(name)?.toLowerCase(), ['true', 'false']);
  return choice && choice === 'true';
}

export function envNumber(name: string, least: number, most: number): number | undefined {
  const text = envText(name);
  return text === undefined ? undefined : inRange(name, text, least, most);
}

export function inRange(name: string, given: unknown, least: number, most: number): number | undefined {
  if (given === undefined) return undefined;
  const value = Number(given);
  if (value >= least && value <= most) return value;
  warnOnce(name, `${name} is "${String(given)}", which is ignored. Give a number from ${least} to ${most}.`);
  return undefined;
}

export function oneOf<T extends string>(
  name: string,
  given: string | undefined,
  choices: readonly T[],
): T | undefined {
  if (given === undefined || choices.includes(given as T)) return given as T | undefined;
  warnOnce(
    `${name} ${given}`,
    `${name} has "${given}", which is ignored. Choose from: ${choices.join(', ')}.`,
  );
  return undefined;
}
