import type { ProcessName, Stack } from '@spanlab/stack';

const MOST_RESTARTS = 5;

/** Returns the stack's `onCrash`. It starts a process again, unless that process keeps ending. */
export function restarter(
  stack: () => Promise<Stack>,
  stopping: AbortSignal,
): (name: ProcessName, logFile: string) => void {
  const restarts = new Map<ProcessName, number>();

  async function restart(name: ProcessName, logFile: string): Promise<void> {
    console.error(`${name} ended unexpectedly. Its log is ${logFile}.`);
    const running = await stack();
    const count = restarts.get(name) ?? 0;
    if (count >= MOST_RESTARTS) {
      console.error(`${name} stays down. Press Ctrl-C and start again.`);
      return;
    }
    restarts.set(name, count + 1);
    await running.restart(name);
    console.error(`${name} is running again.`);
  }

  return (name, logFile) => {
    if (stopping.aborted) return;
    restart(name, logFile).catch((error: Error) => stopping.aborted || console.error(error.message));
  };
}
