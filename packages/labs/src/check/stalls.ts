// A thread of the monitor. When the main thread stops beating, it asks where that is, and ends the process.
import { appendFileSync } from 'node:fs';
import { Session } from 'node:inspector/promises';
import { setTimeout as pause } from 'node:timers/promises';
import { workerData } from 'node:worker_threads';
import type { Entry } from './monitor.js';

const { beats, journal, edit } = workerData as { beats: Int32Array; journal: string; edit: string };

/** Processor time, because on a busy machine honest work stalls for long too. */
const CPU_IN_EDIT_MS = 4000;
const CPU_ELSEWHERE_MS = 15_000;
/** For a wait that blocks and uses no processor. */
const BLOCKED_MS = 18_000;

// It runs inside the code that blocks, so the stack is that code's.
const WHERE = `(() => {
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 50;
  const { stack } = new Error();
  Error.stackTraceLimit = stackTraceLimit;
  return stack;
})()`;

async function stackOfMainThread(): Promise<string> {
  const session = new Session();
  session.connectToMainThread();
  const asked = session
    .post('Runtime.evaluate', { expression: WHERE })
    .then(({ result }) => String(result.value));
  return Promise.race([asked.catch(() => ''), pause(1000, '')]).finally(() => session.disconnect());
}

function now(): { beat: number; atMs: number; cpuMs: number } {
  const { user, system } = process.cpuUsage();
  return { beat: Atomics.load(beats, 0), atMs: performance.now(), cpuMs: (user + system) / 1000 };
}

for (let last = now(); ; await pause(250)) {
  const current = now();
  if (current.beat !== last.beat) last = current;
  const cpuMs = current.cpuMs - last.cpuMs;
  const isBlocked = current.atMs - last.atMs > BLOCKED_MS;
  if (cpuMs < CPU_IN_EDIT_MS && !isBlocked) continue;

  const text = await stackOfMainThread();
  // Loading a large library is slow, but it ends. The loader's frames are then above the edit's.
  const isInEdit =
    text.includes(edit) && !text.slice(0, text.indexOf(edit)).includes('node:internal/modules/');
  if (!isInEdit && cpuMs < CPU_ELSEWHERE_MS && !(isBlocked && text === '')) continue;
  appendFileSync(journal, `${JSON.stringify({ kind: 'loop', text, pid: process.pid } satisfies Entry)}\n`);
  process.kill(process.pid, 'SIGKILL');
}
