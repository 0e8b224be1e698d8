import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import { Worker } from 'node:worker_threads';
import { InputError } from '@spanlab/doctor';

/** Beside the bundle in an installed package, else in the checkout. */
const ENTRIES = ['./inspector.js', '../../../../apps/inspector/dist/main.js'];

/** Runs the inspector in a thread, so that it answers while the rules run and cannot outlive this process. */
export async function startInspector(
  host: string,
  port: number,
): Promise<{ url: string; stop(): Promise<unknown> }> {
  const entry = ENTRIES.map((path) => new URL(path, import.meta.url)).find((url) => existsSync(url));
  if (!entry) throw new InputError('the inspector is not built. Run `npm run build`');
  const env = { ...process.env, HOST: host, PORT: String(port) };
  const worker = new Worker(entry, { env, stdout: true, stderr: true });
  const complaint = text(worker.stderr);
  const ended = once(worker, 'exit');
  for await (const line of createInterface(worker.stdout)) {
    const url = /listening on (\S+)/.exec(line)?.[1];
    if (url) return { url, stop: () => worker.terminate() };
  }
  await ended;
  const reason = await complaint;
  throw new InputError(
    reason.includes('EADDRINUSE') ? `port ${port} is taken. Choose another with --port` : reason.trim(),
  );
}
