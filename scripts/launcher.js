import { readFileSync } from 'node:fs';

const POLL_MS = 200;
/** An npm script, or npx, that runs this command and waits for it. One with `&` means to leave it running. */
const WAITS_FOR_US = /^(?:node scripts\/spanlab\.js|['"]?spanlab['"]?)(?: [^&]*)?$/;

/**
 * Stops this process, as SIGTERM does, once the npm that started it has gone. npm cannot pass on SIGKILL, and
 * Debian's shell, which stands between it and us, passes on nothing. Any other parent may leave, as under `nohup`.
 */
export function endWithNpm() {
  const script = process.env.npm_lifecycle_script ?? '';
  if (process.platform === 'win32' || !WAITS_FOR_US.test(script)) return;
  delete process.env.npm_lifecycle_script; // It says nothing of how our own children are started.
  const first = launchers();
  const timer = setInterval(() => {
    if (launchers() === first) return;
    clearInterval(timer);
    process.kill(process.pid, 'SIGTERM');
  }, POLL_MS).unref();
}

/** The id of our parent, and of its parent too if it is a shell. A process whose parent ends is given another. */
function launchers() {
  const { ppid } = process;
  try {
    const [, shellsParent] = /^\d+ \(\w*sh\) \S (\d+)/.exec(readFileSync(`/proc/${ppid}/stat`, 'utf8')) ?? [];
    return `${ppid} ${shellsParent}`;
  } catch {
    // macOS has no /proc, and its shell replaces itself with the command.
    return String(ppid);
  }
}
