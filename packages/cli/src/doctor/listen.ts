import { setTimeout as sleep } from 'node:timers/promises';
import { diagnosisOf, type Finding, type Skipped, type Telemetry } from '@spanlab/doctor';
import { counted, formatFindings } from '@spanlab/doctor/report';
import type { Options } from './options.js';
import { concludeTraces, layoutOf } from './output.js';
import { startReceiver } from './receiver.js';

const POLL_MS = 1000;
/** Some findings wait for a trace to settle, so time alone can bring them. */
const IDLE_POLL_MS = 10_000;
const WINDOW_TRACES = 5000;

/** Prints each finding once, when it first shows. Ctrl-C ends it with a report of all that were seen. */
export async function listen(options: Options): Promise<number> {
  const receiver = await startReceiver(options.host, options.port);
  const { url } = receiver;
  const stopping = new AbortController();
  // Not `once`: npx passes on a Ctrl-C that the terminal has already sent.
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => stopping.abort());
  const setting =
    process.platform === 'win32'
      ? `$env:OTEL_EXPORTER_OTLP_ENDPOINT = '${url}'   (PowerShell)\n  set "OTEL_EXPORTER_OTLP_ENDPOINT=${url}"   (cmd)`
      : `OTEL_EXPORTER_OTLP_ENDPOINT=${url}`;
  console.error(
    `Listening on ${url}. Start your app with\n\n  ${setting}\n\nIt takes HTTP and gRPC. Ctrl-C ends with a report.\n`,
  );

  const live = options.isStdoutTaken ? process.stderr : process.stdout;
  const seen = new Map<string, Finding>();
  const examine = async (): Promise<{ telemetry: Telemetry; fresh: Finding[]; skipped: Skipped[] }> => {
    const telemetry = await receiver.newest(WINDOW_TRACES);
    // Only once the listening is over can all spans be there.
    const complete = options.diagnosis.complete && stopping.signal.aborted;
    const { findings, skipped } = diagnosisOf(telemetry, {
      ...options.diagnosis,
      complete,
      nowMs: Date.now(),
    });
    const fresh = findings.filter(({ id }) => !seen.has(id) && !options.baseline?.has(id));
    for (const finding of findings) seen.set(finding.id, finding);
    return { telemetry, fresh, skipped };
  };

  try {
    let last = { received: '', atMs: 0, spans: 0 };
    while (await sleep(POLL_MS, true, { signal: stopping.signal }).catch(() => false)) {
      const stats = await receiver.stats();
      const received = JSON.stringify(stats.received);
      if (received === last.received && Date.now() - last.atMs < IDLE_POLL_MS) continue;
      if (last.spans === 0 && stats.received.spans > 0)
        console.error(`Received ${counted(stats.received.spans, 'span')}. Watching for faults.\n`);
      last = { received, atMs: Date.now(), spans: stats.received.spans };
      const { telemetry, fresh } = await examine();
      live.write(formatFindings(fresh, telemetry.spans, layoutOf(live)));
    }
    const { telemetry, skipped } = await examine();
    if (telemetry.spans.length === 0)
      console.error('No spans arrived. Try `spanlab doctor --setup` in your project.');
    else console.error('\nThe report:\n');
    return await concludeTraces({ findings: [...seen.values()], skipped }, telemetry, options);
  } finally {
    await receiver.stop();
  }
}
