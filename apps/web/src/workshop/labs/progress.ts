import type { IncidentVerdict, LabSummary } from '@spanlab/labs/protocol';
import { useMemo, useSyncExternalStore } from 'react';

/** How far the attendee has come in one lab. It stays in their browser, so a room shares none of it. */
export interface LabProgress {
  /** Their latest run and check, which a reload picks up again. */
  runId?: string;
  checkId?: string;
  /** The causes that they have tried, by index. */
  chosen?: number[];
  hints?: number;
  sawFix?: boolean;
  passed?: boolean;
  /** The time of the file's grade when they started again. That grade no longer counts. */
  forgottenGradeMs?: number;
  /** On their latest answer to the incident `runId`. */
  verdict?: IncidentVerdict;
}

type Progress = Record<string, LabProgress | undefined>;

const PROGRESS = 'spanlab.progress';
const PRESENTING = 'spanlab.presenting';
// Stands in when the browser refuses storage, for as long as the page is open.
const unsaved = new Map<string, string>();

function read(key: string): string {
  try {
    return unsaved.get(key) ?? localStorage.getItem(key) ?? '';
  } catch {
    return '';
  }
}

function write(key: string, value: unknown): void {
  try {
    localStorage.setItem(key, JSON.stringify(value));
  } catch {
    unsaved.set(key, JSON.stringify(value));
  }
  // The browser itself tells only the other tabs.
  window.dispatchEvent(new StorageEvent('storage'));
}

function parse(text: string): Progress {
  try {
    return { ...(JSON.parse(text) as Progress) };
  } catch {
    return {};
  }
}

function subscribe(notify: () => void): () => void {
  window.addEventListener('storage', notify);
  return () => window.removeEventListener('storage', notify);
}

/** Undefined on the server, and until the page has read the browser's storage. */
function useStored(key: string): string | undefined {
  return useSyncExternalStore(
    subscribe,
    () => read(key),
    () => undefined,
  );
}

export function useProgress(): Progress {
  const text = useStored(PROGRESS);
  return useMemo(() => parse(text ?? ''), [text]);
}

export function recordProgress(labId: string, change: LabProgress): void {
  const progress = parse(read(PROGRESS));
  write(PROGRESS, { ...progress, [labId]: { ...progress[labId], ...change } });
}

export function forgetProgress(labs: LabSummary[]): void {
  const fresh = labs.map(({ id, grade }) => [id, { forgottenGradeMs: grade?.atMs }]);
  write(PROGRESS, { ...parse(read(PROGRESS)), ...Object.fromEntries(fresh) });
}

export const usePresenting = (): boolean => useStored(PRESENTING) === 'true';
export const setPresenting = (isOn: boolean): void => write(PRESENTING, isOn);

export type Stage = 'new' | 'started' | 'done';

/** A lab is done once its file has passed, on this page or in a terminal. */
export function useStages(): (lab: LabSummary) => Stage {
  const progress = useProgress();
  const isRead = useStored(PROGRESS) !== undefined;
  return ({ id, grade }) => {
    const { passed, forgottenGradeMs, ...begun } = progress[id] ?? {};
    if (passed || (isRead && grade?.passes && grade.atMs !== forgottenGradeMs)) return 'done';
    return Object.keys(begun).length > 0 ? 'started' : 'new';
  };
}
