import type { ProcessName, Stack } from '@spanlab/stack';

const MOST_RESTARTS = 5;

/** Returns the stack's `onCrash`. It starts a process again, unless that process keeps ending. */
export function restarter(
  stack: () => Promise<Stack>,
  stopping: AbortSignal,
): (name: string, logFile: string) => void {
  const restarts = new Map<string, number>();

  async function restart(name: string, logFile: string): Promise<void> {
    console.error(`${name} ended unexpectedly. Its log is ${logFile}.`);
    const running = await stack();
    const count = restarts.get(name) ?? 0;
    const isBackend = !(name in running.replicaUrls) && name !== 'postgres' && name !== 'mongo';
    if (isBackend || count >= MOST_RESTARTS) {
      console.error(`${name} stays down. Press Ctrl-C and start again.`);
      return;
    }
    restarts.set(name, count + 1);
    await running.restart(name as ProcessName);
    console.error(`${name} is running again.`);
  }

  return (name, logFile) => {
    if (stopping.aborted) return;
    restart(name, logFile).catch((error: Error) => stopping.aborted || console.error(error.message));
  };
}
