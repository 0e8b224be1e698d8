import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { diagnose, type Finding, InputError, readTelemetry, type Telemetry } from '@spanlab/doctor';
import { counted, formatFindings } from '@spanlab/doctor/report';
import type { Stats } from '@spanlab/receiver/protocol';
import type { Options } from './options.js';
import { concludeTraces, layoutOf } from './output.js';
import { get } from './remote.js';

const POLL_MS = 1000;
/** Some findings wait for a trace to settle, so time alone can bring them. */
const IDLE_POLL_MS = 10_000;
const WINDOW = '/api/evidence?limit=5000';

/** Prints each finding once, when it first shows. Ctrl-C ends it with a report of all that were seen. */
export async function listen(options: Options): Promise<number> {
  const { url, stop } = await startInspector(options.host, options.port);
  const stopping = new AbortController();
  // Not `once`: npx passes on a Ctrl-C that the terminal has already sent.
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => stopping.abort());
  console.error(
    `Listening on ${url}. Start your app with\n\n  OTEL_EXPORTER_OTLP_ENDPOINT=${url} OTEL_EXPORTER_OTLP_PROTOCOL=http/protobuf\n\nCtrl-C ends with a report.\n`,
  );

  const live = options.json ? process.stderr : process.stdout;
  const seen = new Map<string, Finding>();
  const examine = async (): Promise<{ telemetry: Telemetry; fresh: Finding[] }> => {
    const telemetry = readTelemetry(await get(new URL(WINDOW, url)));
    // Only once the listening is over can all spans be there.
    const complete = options.diagnosis.complete && stopping.signal.aborted;
    const findings = diagnose(telemetry, { ...options.diagnosis, complete, nowMs: Date.now() });
    const fresh = findings.filter(({ id }) => !seen.has(id));
    for (const finding of findings) seen.set(finding.id, finding);
    return { telemetry, fresh };
  };

  try {
    let last = { received: '', atMs: 0, spans: 0 };
    while (await sleep(POLL_MS, true, { signal: stopping.signal }).catch(() => false)) {
      const stats = JSON.parse((await get(new URL('/api/stats', url))).toString()) as Stats;
      const received = JSON.stringify(stats.received);
      if (received === last.received && Date.now() - last.atMs < IDLE_POLL_MS) continue;
      if (last.spans === 0 && stats.received.spans > 0)
        console.error(`Received ${counted(stats.received.spans, 'span')}. Watching for faults.\n`);
      last = { received, atMs: Date.now(), spans: stats.received.spans };
      const { telemetry, fresh } = await examine();
      live.write(formatFindings(fresh, telemetry.spans, layoutOf(live)));
    }
    const { telemetry } = await examine();
    if (telemetry.spans.length === 0)
      console.error('No spans arrived. Try `spanlab doctor --setup` in your project.');
    else console.error('\nThe report:\n');
    return concludeTraces([...seen.values()], telemetry, options);
  } finally {
    await stop();
  }
}

/** Runs the inspector in a thread, so that it answers while the rules run and cannot outlive this process. */
async function startInspector(
  host: string,
  port: number,
): Promise<{ url: string; stop(): Promise<unknown> }> {
  const env = { ...process.env, HOST: host, PORT: String(port) };
  // In an installed package, scripts/pack.js puts that file beside this one's bundle.
  const worker = new Worker(new URL('./inspector.js', import.meta.url), { env });
  try {
    const [url] = (await once(worker, 'message')) as [string];
    return { url, stop: () => worker.terminate() };
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw new InputError(
      code === 'EADDRINUSE'
        ? `port ${port} is taken. Choose another with --port`
        : `The inspector cannot start. ${message}`,
    );
  }
}
