import { useMemo, useSyncExternalStore } from 'react';

/** How far the attendee has come in one lab. It stays in their browser, so a room shares none of it. */
export interface LabProgress {
  /** Their latest run, which a reload picks up again. */
  runId?: string;
  ran?: boolean;
  hints?: number;
  sawFix?: boolean;
}

type Progress = Record<string, LabProgress | undefined>;

const KEY = 'spanlab.progress';
// Stands in when the browser refuses storage, for as long as the page is open.
let unsaved: string | undefined;

function read(): string {
  try {
    return unsaved ?? localStorage.getItem(KEY) ?? '{}';
  } catch {
    return '{}';
  }
}

function write(progress: Progress): void {
  try {
    localStorage.setItem(KEY, JSON.stringify(progress));
  } catch {
    unsaved = JSON.stringify(progress);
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

export function useProgress(): Progress {
  const text = useSyncExternalStore(subscribe, read, () => '{}');
  return useMemo(() => parse(text), [text]);
}

export function recordProgress(labId: string, change: LabProgress): void {
  const progress = parse(read());
  write({ ...progress, [labId]: { ...progress[labId], ...change } });
}

export function forgetProgress(): void {
  write({});
}

/** A lab is done once the attendee has run it and read its fix. */
export function stageOf({ ran, hints, sawFix }: LabProgress = {}): 'new' | 'started' | 'done' {
  if (ran && sawFix) return 'done';
  return ran || hints || sawFix ? 'started' : 'new';
}
