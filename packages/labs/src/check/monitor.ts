// The first preload of a copy that runs an attendee's edit. It writes down what the grader cannot see from outside.
import { subscribe } from 'node:diagnostics_channel';
import { appendFileSync } from 'node:fs';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { getCallSites } from 'node:util';
import { isMainThread, Worker } from 'node:worker_threads';

/** One line of the journal. `text` is what was printed, or a stack. */
export interface Entry {
  kind: 'output' | 'logged' | 'exception' | 'exit' | 'loop' | 'silence';
  text: string;
  pid: number;
}

const { SPANLAB_JOURNAL: journal = '', SPANLAB_EDIT: edit = '' } = process.env;
const MOST_OUTPUTS = 200;
const MOST_CHARACTERS = 2000;
const BEAT_MS = 250;
/** Of the time that the process waited or ran, not of the clock: a busy machine is not an edit that hangs. */
const PATIENCE_MS = 12_000;

/** An edit that spins gets only its share of a busy processor, so after this long by the clock less will do. */
const LONGEST_MS = 20_000;

function note(kind: Entry['kind'], text: string): void {
  appendFileSync(journal, `${JSON.stringify({ kind, text, pid: process.pid } satisfies Entry)}\n`);
}

function recordOutput(stream: NodeJS.WriteStream): void {
  const write = stream.write.bind(stream) as (...args: unknown[]) => boolean;
  let left = MOST_OUTPUTS;
  stream.write = (chunk: unknown, ...rest: unknown[]) => {
    const text = String(chunk).slice(0, MOST_CHARACTERS);
    // A stack that the framework prints names the edit, and may be all that is left of a copy that never starts.
    const kind = left > 0 && (isFromEdit() ? 'output' : text.includes(edit) && 'logged');
    if (kind) {
      left--;
      note(kind, text);
    }
    return write(chunk, ...rest);
  };
}

/** `.then(console.log)` leaves no frame of the edit, and none of any other file either. */
function isFromEdit(): boolean {
  const files = getCallSites(20)
    .map(({ scriptName }) => scriptName)
    .filter((name) => name && !name.startsWith('node:') && name !== import.meta.url);
  return files.some((name) => name.includes(edit)) || (files.length === 0 && isPromiseCallback());
}

function isPromiseCallback(): boolean {
  return !getCallSites(20).some(({ scriptName }) =>
    /^node:internal\/(worker|process\/warning)/.test(scriptName),
  );
}

/** Notices a process that waits and gets nowhere: it never starts to serve, or answers none of its requests. */
function watchProgress(): void {
  const spentMs = (): number => {
    const { user, system } = process.threadCpuUsage();
    return performance.eventLoopUtilization().idle + (user + system) / 1000;
  };
  const open = new Map<ServerResponse, string>();
  let serves = false;
  let last = { spentMs: 0, atMs: 0 };
  const progress = (): unknown => (last = { spentMs: spentMs(), atMs: performance.now() });

  subscribe('http.server.request.start', (message) => {
    const { request, response } = message as { request: IncomingMessage; response: ServerResponse };
    response.once('finish', () => (serves ||= response.statusCode < 400));
    if (request.url?.startsWith('/health/')) return;
    if (open.size === 0) progress();
    open.set(response, `${request.method} ${request.url?.replace(/\?.*/, '')}`);
    response.once('close', () => {
      open.delete(response);
      progress();
    });
  });

  const beats = new Int32Array(new SharedArrayBuffer(4));
  setInterval(() => {
    Atomics.add(beats, 0, 1);
    if (serves && open.size === 0) return;
    const waitedMs = performance.now() - last.atMs;
    if (spentMs() - last.spentMs < (serves && waitedMs > LONGEST_MS ? PATIENCE_MS / 3 : PATIENCE_MS)) return;
    const [request] = open.values();
    note(
      'silence',
      `${request ? `${request} had no answer` : 'The service was not listening'} after ${Math.round(waitedMs / 1000)} s`,
    );
    process.kill(process.pid, 'SIGKILL');
  }, BEAT_MS).unref();
  new Worker(new URL('./stalls.js', import.meta.url), {
    execArgv: [],
    workerData: { beats, journal, edit },
  }).unref();
}

recordOutput(process.stdout);
recordOutput(process.stderr);
process.on('uncaughtExceptionMonitor', (error: unknown, origin) => {
  const how =
    origin === 'unhandledRejection' ? 'A rejection that nothing awaited' : 'An exception that nothing caught';
  note('exception', `${how}: ${error instanceof Error ? error.stack : String(error)}`);
});
if (isMainThread) {
  watchProgress();
  process.on('exit', (code) => note('exit', `The process ended with exit code ${code}`));
}
