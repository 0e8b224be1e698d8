import type { CodeLocation } from '../model.js';

const MAX_LINES = 1000;
const MAX_LINE_LENGTH = 1000;

/** One frame, as each runtime prints it. */
const JVM = /^at (?:\S*\/)?(?<name>[\w$.<>]+)\((?<file>[\w$-]+\.\w+)(?::(?<line>\d+))?\)/;
const PYTHON = /^File "(?<file>[^"]+)", line (?<line>\d+)(?:, in (?<name>.+))?/;
const GO = /^(?<file>\S.*\.go):(?<line>\d+)(?: \+0x[\da-f]+)?$/;
const OTHERS = [
  /^at (?<name>[^(]+)\(.*\) in (?<file>.+):line (?<line>\d+)$/, // .NET
  // V8. A bracket opens a name's place only if one closes the line: `Program Files (x86)` has a pair too.
  /^at (?:async )?(?:(?<name>[^(]+) \((?=.*\)$))?(?<file>[^ ].*?):(?<line>\d+):(?<column>\d+)\)?$/,
  /^(?<name>[^@ ]*)@(?<file>\w+:\/\/.+):(?<line>\d+):(?<column>\d+)$/, // Firefox and Safari
  /^(?:from )?(?<file>.+):(?<line>\d+):in [`'](?<name>[^']+)'/, // Ruby
  /^#\d+ (?<file>.+)\((?<line>\d+)\): /, // PHP
];

/** The frames of a stack trace, the innermost first. */
export function framesOf(stack: string): CodeLocation[] {
  const lines = stack.split('\n', MAX_LINES).map((line) => line.trim().slice(0, MAX_LINE_LENGTH));
  const frames = lines.flatMap((line, index) => frameOf(line, lines[index - 1] ?? '') ?? []);
  return lines.some((line) => PYTHON.test(line)) ? frames.reverse() : frames;
}

function frameOf(text: string, before: string): CodeLocation | undefined {
  for (const form of [JVM, PYTHON, ...OTHERS, GO]) {
    const { name, file, line, column } = form.exec(text)?.groups ?? {};
    if (!file) continue;
    const place = { file, line: Number(line), column: Number(column), function: name };
    // The JVM names the file alone, and its package gives the folders.
    if (form === JVM) place.file = [...(name ?? '').split('.').slice(0, -2), file].join('/');
    if (form === GO) place.function = before.replace(/\([^()]*\)$/, '');
    return place;
  }
  return undefined;
}
