import { context, createContextKey, type Attributes, type Context, type Span } from '@opentelemetry/api';
import { contained } from '../notices.js';
import { ownFile } from '../own-file.cjs';
import { live } from '../settings/live.js';

const CALLER = createContextKey('spanlab.telemetry.caller');
const MOST_FRAMES = 60;
/** A frame with a name ends in a bracket. In one without, a bracket is part of the path, as in `Program Files (x86)`. */
const FRAME =
  /^\s+at (?:async )?(?:(?<name>[^(]+) \((?=.*\)$))?(?<file>[^ ].*?):(?<line>\d+):(?<column>\d+)\)?$/;
const LIBRARY = /^node:|^eval |[\\/]node_modules[\\/]/;

/** Gives a query's or a call's span the line of the app's own code behind it, if that is asked for. */
export function noteCaller(span: Span, active: Context): Span {
  if (!live.recordsCallers || !span.isRecording()) return span;
  return span.setAttributes(findCaller() ?? (active.getValue(CALLER) as Attributes | undefined) ?? {});
}

/** The active context, for work that goes on after a wait, as for a connection, when the stack no longer shows who asked. */
export function keepingCaller(): Context {
  const active = context.active();
  const caller = live.recordsCallers ? findCaller() : undefined;
  return caller ? active.setValue(CALLER, caller) : active;
}

let ownFolder: string | undefined;

const findCaller = contained('Finding a caller', (): Attributes | undefined => {
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = MOST_FRAMES;
  // The text, and not call sites: source maps are applied to it, and it has the functions that await.
  const { stack } = new Error();
  Error.stackTraceLimit = stackTraceLimit;
  return firstAppFrame(String(stack));
});

/** The `code.*` attributes of the innermost frame that is neither Node's, a library's nor ours. */
export function firstAppFrame(stack: string): Attributes | undefined {
  // Linked into a workspace, this package lies outside node_modules.
  ownFolder ??= ownFile('.') ?? '\0';
  for (const text of stack.split('\n')) {
    const { name, file: given, line, column } = FRAME.exec(text)?.groups ?? {};
    const file = given?.startsWith('file:')
      ? process.getBuiltinModule('node:url').fileURLToPath(given)
      : given;
    if (!file || LIBRARY.test(file) || isOwn(file, ownFolder)) continue;
    return {
      'code.file.path': file,
      'code.line.number': Number(line),
      'code.column.number': Number(column),
      ...(name && { 'code.function.name': name }),
    };
  }
  return undefined;
}

/** With source maps, our frames name the sources. */
function isOwn(file: string, folder: string): boolean {
  return file.startsWith(folder) || file.startsWith(folder.replace(/dist(?:[\\/](?:cjs|esm))?$/, 'src'));
}
