import { stripVTControlCharacters } from 'node:util';
import { fields } from '../fields.js';

/** Of docker compose; of kubectl and concurrently; of turbo; and of TAP. */
const WRITER = /[\w.-]{1,100} +\|(?: |$)|\[[\w./:-]{1,200}\] |[@\w/.-]{1,100}:[\w:-]{1,50}: |# /;
/** Of `--timestamps`, of CI logs, and of Kubernetes' own files, where P marks a part of a line. */
const TIME = /\d{4}-\d\d-\d\dT[\d:.]+(?:Z|[+-]\d\d:\d\d) (?:std(?:out|err) ([FP]) )?/;
const PREFIX = new RegExp(`^(${WRITER.source})?(?:${TIME.source})?`);

/** The lines of a log without their prefixes and colours, for each process that wrote to it. */
export function linesByWriter(source: string): string[][] {
  const writers = new Map<string, { lines: string[]; isOpen: boolean }>();
  for (const given of source.split(/\r\n?|\n/)) {
    if (given === '') continue;
    const [logged, isWhole] = unwrapped(given);
    const line = logged.includes('\u001b') ? stripVTControlCharacters(logged) : logged;
    const [prefix = '', name = '', part] = PREFIX.exec(line) ?? [];
    // Compose pads the names to the longest that it has seen so far.
    const key = name.replaceAll(' ', '');
    const writer = writers.get(key) ?? { lines: [], isOpen: false };
    writers.set(key, writer);
    writer.lines.push((writer.isOpen ? writer.lines.pop() : '') + line.slice(prefix.length));
    writer.isOpen = part === 'P' || !isWhole;
  }
  return [...writers.values()].map(({ lines }) => lines.map((line) => line.trimEnd()));
}

/** Docker's own log files hold each line in a JSON object, and a long one in several. */
function unwrapped(line: string): [line: string, isWhole: boolean] {
  if (!line.startsWith('{"log":"')) return [line, true];
  try {
    const { log, stream } = fields(JSON.parse(line));
    return stream ? [String(log).replace(/\r?\n$/, ''), String(log).endsWith('\n')] : [line, true];
  } catch {
    return [line, true];
  }
}
