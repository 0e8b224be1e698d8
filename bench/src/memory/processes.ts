import { execFile } from 'node:child_process';
import { readFile } from 'node:fs/promises';
import { promisify } from 'node:util';

export interface ProcessMemory {
  pid: number;
  parent: number;
  /** Resident memory. Pages that processes share count once for each, so a sum errs on the high side. */
  megabytes: number;
  command: string;
}

export async function listProcesses(): Promise<ProcessMemory[]> {
  const { stdout } = await promisify(execFile)('ps', ['-A', '-ww', '-o', 'pid=,ppid=,rss=,args='], {
    maxBuffer: Infinity,
  }).catch((cause: unknown) => {
    throw new Error('Measuring memory needs the "ps" program (on Debian: apt-get install procps).', {
      cause,
    });
  });
  return stdout
    .trim()
    .split('\n')
    .map((line) => {
      const [pid, parent, kibibytes, ...words] = line.trim().split(/\s+/);
      return {
        pid: Number(pid),
        parent: Number(parent),
        megabytes: (Number(kibibytes) * 1024) / 1e6,
        command: words.join(' '),
      };
    });
}

/** The process `pid` and all its descendants. */
export function familyOf(pid: number, all: ProcessMemory[]): ProcessMemory[] {
  return all.flatMap((each) => {
    if (each.pid === pid) return [each];
    return each.parent === pid ? familyOf(each.pid, all) : [];
  });
}

export function totalMegabytes(processes: ProcessMemory[]): number {
  return processes.reduce((sum, { megabytes }) => sum + megabytes, 0);
}

/** The same process at Linux's proportional size, which splits each shared page among its users. Elsewhere, unchanged. */
export async function proportional(resident: ProcessMemory): Promise<ProcessMemory> {
  const rollup = await readFile(`/proc/${resident.pid}/smaps_rollup`, 'utf8').catch(() => '');
  const kibibytes = /^Pss:\s+(\d+) kB/m.exec(rollup)?.[1];
  return kibibytes ? { ...resident, megabytes: (Number(kibibytes) * 1024) / 1e6 } : resident;
}
