// No cgroup holds a replayed container to its limits, so what it uses is measured and compared with them.
import { execFileSync } from 'node:child_process';
import { lstatSync, readdirSync } from 'node:fs';
import { join } from 'node:path';

export interface Usage {
  /** Resident bytes, summed. Pages that processes share count once for each, so it errs high. */
  memory: number;
  /** Threads, which is what `pids_limit` counts. Processes, where `ps` cannot tell. */
  tasks: number;
  tmp: number;
}

/** Compose's `128m` or `2g`. */
export function bytesOf(size: string): number {
  return Number.parseInt(size) * 1024 ** ('kmg'.indexOf(size.at(-1)!) + 1);
}

/** What the files hold, and what they take on this disk. */
export function sizeOf(path: string): { bytes: number; onDisk: number } {
  const entry = lstatSync(path, { throwIfNoEntry: false });
  const size = { bytes: entry?.isFile() ? entry.size : 0, onDisk: (entry?.blocks ?? 0) * 512 };
  for (const name of entry?.isDirectory() ? namesIn(path) : []) {
    const { bytes, onDisk } = sizeOf(join(path, name));
    size.bytes += bytes;
    size.onDisk += onDisk;
  }
  return size;
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch (error) {
    // A check removes its folder when it ends.
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return [];
    throw error;
  }
}

/** Of a process and all that it started. */
export function usageOf(pid: number, tmp: string): Usage {
  const columns = `pid=,ppid=,rss=${process.platform === 'linux' ? ',nlwp=' : ''}`;
  const rows = execFileSync('ps', ['-A', '-o', columns], { encoding: 'utf8' })
    .trim()
    .split('\n')
    .map((line) => line.trim().split(/\s+/).map(Number));
  const family = rows.filter(([own]) => own === pid);
  for (const [parent] of family) family.push(...rows.filter(([, ppid]) => ppid === parent));
  return {
    memory: family.reduce((sum, [, , kibibytes]) => sum + kibibytes! * 1024, 0),
    tasks: family.reduce((sum, [, , , threads = 1]) => sum + threads, 0),
    tmp: sizeOf(tmp).onDisk,
  };
}
