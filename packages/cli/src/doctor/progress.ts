const QUIET_MS = 500;
const EVERY_MS = 100;

let shownAtMs = 0;

/** One line on a terminal, rewritten in place. A quick run shows none. */
export function showProgress(text: string, isNewStage = false): void {
  const nowMs = performance.now();
  if (!process.stderr.isTTY || nowMs < QUIET_MS || (!isNewStage && nowMs - shownAtMs < EVERY_MS)) return;
  shownAtMs = nowMs;
  process.stderr.write(`\r\u001b[K${text.slice(0, (process.stderr.columns || 80) - 1)}`);
}

export function endProgress(): void {
  if (shownAtMs > 0) process.stderr.write('\r\u001b[K');
  shownAtMs = 0;
}
