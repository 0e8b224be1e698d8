export interface Line {
  level: number;
  time: number;
  msg?: unknown;
  [field: string]: unknown;
}

const HEAD = /^\{"level":(\d+),"time":(\d+)/;
const LONG_INTEGER = /[:,[]-?\d{16,}[,}\]]/;

/** Reads pino's JSON back without losing what JSON.parse would. */
export function parseLine(json: string): Line {
  const line = JSON.parse(json, LONG_INTEGER.test(json) ? keepDigits : undefined) as Line;
  // pino writes a key twice when a logged field has the same name, and the last one wins.
  const [, level, time] = HEAD.exec(json) ?? [];
  if (level && line.level !== Number(level)) [line.logged_level, line.level] = [line.level, Number(level)];
  if (time && line.time !== Number(time)) [line.logged_time, line.time] = [line.time, Number(time)];
  return line;
}

/** A bigint that a number cannot hold becomes text. */
function keepDigits(_key: string, value: unknown, context?: { source?: string }): unknown {
  return Number.isInteger(value) && !Number.isSafeInteger(value) ? (context?.source ?? value) : value;
}
