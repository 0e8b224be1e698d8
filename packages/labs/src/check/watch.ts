import { readFileSync, writeFileSync } from 'node:fs';
import { SourceMap } from 'node:module';
import path from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import type { Draft } from '../compile/draft.js';
import { launchCopy } from '../copies/copy.js';
import type { Copy, Lab } from '../lab.js';
import type { Verdict } from '../protocol.js';
import type { Entry } from './monitor.js';

/** Starts the copies that run an edit, and tells the attendee what the edit did there. */
export interface Watch extends Disposable {
  launch: typeof launchCopy;
  /** Fires when a copy loops, hangs or ends unasked. */
  signal: AbortSignal;
  /** Which of those it did. */
  failure(): Verdict | undefined;
  /** Errors with the edit's own line. `passingThrough` adds those that began in something that it called. */
  exceptions(passingThrough: boolean): string[];
  /** What it printed: each different line once, with its count. */
  output(): string[];
}

const MONITOR = new URL('../../dist/check/monitor.js', import.meta.url).href;
const MOST_HEAP_MB = 1024;
const STOP_DEADLINE_MS = 20_000;
const MOST_EXCEPTIONS = 3;
const MOST_LINES = 40;

export function watchEdit(lab: Lab, draft: Draft, compiled: string): Watch {
  const stem = compiled.replace(/\.js$/, '');
  const ended = new AbortController();
  const copies: { journal: string; copy?: Copy; starting?: boolean; stopping?: boolean }[] = [];
  let failure: Verdict | undefined;

  const entries = (): Entry[] => copies.flatMap(({ journal }) => readJournal(journal));

  function fail(verdict: Verdict): void {
    failure ??= verdict;
    ended.abort(new Error(verdict.actual));
  }

  function look(): void {
    for (const { journal, starting, stopping } of copies) {
      for (const { kind, text } of readJournal(journal)) {
        if (kind === 'loop') {
          const actual = ['It keeps the event loop busy, so nothing else can run', placeIn(text)]
            .join('\n')
            .trim();
          fail({ says: 'It finishes', met: false, expected: 'an answer', actual });
        }
        if (kind === 'silence')
          fail({ says: 'It finishes', met: false, expected: 'an answer', actual: text });
        // A start that fails ends by itself, with what the copy printed.
        if (kind === 'exit' && !starting && !stopping) {
          fail({ says: 'The service keeps running', met: false, expected: 'no exit', actual: text });
        }
      }
    }
  }
  const timer = setInterval(look, 200);

  /** The first frame of the stack that lies in the attendee's file, with that line of it. */
  function placeIn(stack: string): string {
    for (const frame of stack.split('\n')) {
      const at = frame.indexOf(stem);
      const [, file, row, column] = (at >= 0 && /^(.+?\.js):(\d+):(\d+)/.exec(frame.slice(at))) || [];
      if (!file) continue;
      const origin = new SourceMap(JSON.parse(readFileSync(`${file}.map`, 'utf8'))).findOrigin(
        Number(row),
        Number(column),
      );
      if (!('fileName' in origin) || path.resolve(draft.dir, origin.fileName) !== draft.source) continue;
      const code = draft.text.split('\n')[origin.lineNumber - 1]?.trim().slice(0, 200);
      return `at ${draft.name}:${origin.lineNumber}:${origin.columnNumber}\n  ${origin.lineNumber} | ${code}`;
    }
    return '';
  }

  return {
    signal: ended.signal,
    async launch(options, context) {
      if (options.app !== lab.app) return launchCopy(options, context);
      const watched: (typeof copies)[number] = { journal: path.join(draft.dir, `journal-${copies.length}`) };
      writeFileSync(watched.journal, '');
      copies.push(watched);
      const env = { ...options.env, SPANLAB_JOURNAL: watched.journal, SPANLAB_EDIT: stem };
      const flags = [`--max-old-space-size=${MOST_HEAP_MB}`, '--import', MONITOR];
      watched.starting = true;
      const launched = launchCopy({ ...options, env }, context, flags).finally(
        () => (watched.starting = false),
      );
      const copy = (watched.copy = await launched);
      return {
        ...copy,
        stop(signal) {
          look();
          watched.stopping = true;
          const actual = `It was still running ${STOP_DEADLINE_MS / 1000} s after SIGTERM`;
          const late = setTimeout(() => {
            fail({ says: 'It finishes', met: false, expected: 'an exit', actual });
            void copy.stop('SIGKILL');
          }, STOP_DEADLINE_MS);
          return copy.stop(signal).finally(() => clearTimeout(late));
        },
      };
    },
    failure() {
      look();
      return failure;
    },
    exceptions(passingThrough) {
      const fatal = entries().flatMap(({ kind, text }) => (kind === 'exception' ? [text] : []));
      const printed = entries().flatMap(({ kind, text }) => (kind === 'logged' ? [text] : []));
      const logged = [...printed, ...copies.map(({ copy }) => copy?.output() ?? '')].flatMap(stacksIn);
      const own = logged.filter((stack) => placeIn(passingThrough ? stack : firstOwnFrame(stack)));
      const told = [...fatal, ...own].map((stack) => [headOf(stack), placeIn(stack)].join('\n').trim());
      return [...new Set(told)].slice(0, MOST_EXCEPTIONS);
    },
    output() {
      const lines = entries().flatMap(({ kind, text }) =>
        kind === 'output' ? text.trimEnd().split('\n') : [],
      );
      const counted = [...Map.groupBy(lines, (line) => stripVTControlCharacters(line))].map(
        ([line, { length }]) => (length > 1 ? `${line} (${length} times)` : line),
      );
      const more = counted.length > MOST_LINES ? [`and ${counted.length - MOST_LINES} more lines`] : [];
      return [...counted.slice(0, MOST_LINES), ...more];
    },
    [Symbol.dispose]: () => clearInterval(timer),
  };
}

function readJournal(file: string): Entry[] {
  // What follows the last line break is still being written.
  return readFileSync(file, 'utf8')
    .split('\n')
    .slice(0, -1)
    .map((line) => JSON.parse(line) as Entry);
}

/** A service logs a stack inside a line of JSON, and Next prints it as it is. */
function stacksIn(output: string): string[] {
  const logged = [...output.matchAll(/"(?:stack|exception\.stacktrace)":("(?:[^"\\]|\\.)*")/g)];
  const printed = stripVTControlCharacters(output).match(/^.+(?:\n +at .+)+/gm) ?? [];
  return [...logged.map(([, json = '""']) => JSON.parse(json) as string), ...printed];
}

function headOf(stack: string): string {
  return (stack.split(/\n +at /)[0] ?? '').replace(/^⨯ /, '').trim().slice(0, 1000);
}

/** Where it was thrown, not counting Node and libraries. */
function firstOwnFrame(stack: string): string {
  return stack.split('\n').find((line) => /^ +at .*\//.test(line) && !/node:|node_modules/.test(line)) ?? '';
}
