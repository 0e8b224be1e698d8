// What a running process has used, as Linux and Go count it.
import { readFileSync } from 'node:fs';
import { call } from '../smoke/requests.ts';

/** The unit of /proc, whatever the kernel's own tick. */
const TICKS_A_SECOND = 100;

interface Running {
  readonly pid: number | undefined;
}

/** User and system time together. Unlike the clock, it does not run while other programs have the cores. */
export function cpuSeconds(...processes: Running[]): number {
  const ticks = processes.map(({ pid }) => {
    const [user, system] = readFileSync(`/proc/${pid}/stat`, 'utf8')
      .replace(/^.*\) /, '')
      .split(' ')
      .slice(11);
    return Number(user) + Number(system);
  });
  return ticks.reduce((sum, each) => sum + each) / TICKS_A_SECOND;
}

export function peakResidentBytes({ pid }: Running): number {
  return 1024 * numberAfter('VmHWM:', readFileSync(`/proc/${pid}/status`, 'utf8'));
}

/** The heap of a Go program just after a collection, from its pprof address. */
export async function liveHeapBytes(address: string): Promise<number> {
  const profile = await call(`http://${address}/debug/pprof/heap?gc=1&debug=1`);
  return numberAfter('# HeapAlloc =', await profile.text());
}

function numberAfter(label: string, text: string): number {
  const digits = new RegExp(`^${label}\\s*(\\d+)`, 'm').exec(text)?.[1];
  if (!digits) throw new Error(`No line begins with "${label}" in: ${text.slice(0, 200)}`);
  return Number(digits);
}
