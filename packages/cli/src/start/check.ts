import { StackError, startStack, waitFor, type Stack, type StackOptions } from '@spanlab/stack';
import { findProgram } from '@spanlab/stack/backends';

const PATIENCE_MS = 60_000;
const WITHOUT_PROMTOOL =
  'The lab first-alert will not run without promtool. While you have a network, install Prometheus ' +
  '("brew install prometheus" or "apt-get install prometheus") or Go, and check again.';

type Row = [verdict: 'ok' | 'FAILED' | 'optional', subject: string, detail: string];

/** What an attendee does first. Each says what it saw, or throws. */
const TRIALS: Record<string, (stack: Stack, signal: AbortSignal) => Promise<string>> = {
  async Labs({ urls }, signal) {
    await get(`${urls.web}/labs`, signal);
    const { labs } = JSON.parse(await get(`${urls.workshop}/labs`, signal)) as { labs: unknown[] };
    return `${labs.length} are listed at ${urls.web}/labs`;
  },

  async Traces({ urls }, signal) {
    async function arrives(): Promise<boolean> {
      await get(`${urls.web}/leaderboard`, signal);
      const found = JSON.parse(await get(`${urls.inspector}/api/traces?service=leaderboard`, signal));
      return (found as { traces: unknown[] }).traces.length > 0;
    }
    const what = "a page's trace. If the shell sets OTEL_* variables, unset them";
    await waitFor(what, arrives, { timeoutMs: PATIENCE_MS, intervalMs: 500, signal });
    return "a page's trace arrived";
  },
};

/**
 * `spanlab start --check`. It makes the real start, on the real ports and data: that fetches and seeds all that a
 * later one needs, and meets every obstacle that it would. The packages and the builds are in place before this runs.
 */
export async function checkMachine(options: StackOptions, signal: AbortSignal): Promise<number> {
  const rows: Row[] = [
    [
      'ok',
      'Packages',
      `installed and built, with Node ${process.versions.node} for ${process.platform} on ${process.arch}`,
    ],
    ...(await tryStack({ ...options, signal, onProgress: (message) => console.error(`  ${message}`) })),
  ];
  if (signal.aborted) return 130;
  const promtoolRow = await promtool(signal);
  rows.push(promtoolRow);
  if (signal.aborted) return 130;

  const isReady = rows.every(([verdict]) => verdict !== 'FAILED');
  const command = options.backends ? 'npm start -- --backends' : 'npm start';
  const lines = rows.map(
    ([verdict, subject, detail]) => `  ${verdict.padEnd(10)}${subject.padEnd(10)}${detail}`,
  );
  const conclusion = isReady
    ? `This machine is ready. "${command}" now needs no network.`
    : 'This machine is not ready. Fix what failed, and check again.';
  const caveats = promtoolRow[0] === 'ok' ? [] : [WITHOUT_PROMTOOL];
  console.log(['', ...lines, '', conclusion, ...caveats].join('\n'));
  return isReady ? 0 : 1;
}

async function tryStack(options: StackOptions & { signal: AbortSignal }): Promise<Row[]> {
  const { signal } = options;
  const failed = (subject: string, error: unknown): Row => {
    if (!(error instanceof StackError) && !signal.aborted) throw error;
    return ['FAILED', subject, (error as Error).message];
  };
  let stack: Stack;
  try {
    stack = await startStack(options);
  } catch (error) {
    return [failed('Start', error)];
  }
  try {
    const rows: Row[] = [['ok', 'Start', 'the ports are free, and the databases and the apps run']];
    for (const [subject, trial] of Object.entries(TRIALS)) {
      rows.push(
        await trial(stack, signal).then(
          (detail): Row => ['ok', subject, detail],
          (error: unknown) => failed(subject, error),
        ),
      );
    }
    return rows;
  } finally {
    await stack.stop();
  }
}

/** Builds it if Go is there. A lab never does, since that takes minutes and a network. */
async function promtool(signal: AbortSignal): Promise<Row> {
  try {
    const options = { signal, onProgress: console.error };
    return ['ok', 'promtool', await findProgram('promtool', options)];
  } catch (error) {
    return ['optional', 'promtool', `missing, and only one lab needs it. ${(error as Error).message}`];
  }
}

async function get(url: string, signal: AbortSignal): Promise<string> {
  try {
    const response = await fetch(url, {
      signal: AbortSignal.any([signal, AbortSignal.timeout(PATIENCE_MS)]),
    });
    if (response.ok) return await response.text();
    throw new Error(`status ${response.status}`);
  } catch (error) {
    throw new StackError(
      `${url} failed (${(error as Error).message}). See the logs, in .spanlab/logs or SPANLAB_DIR.`,
    );
  }
}
