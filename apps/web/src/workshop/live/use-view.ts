import type { ServiceList } from '@spanlab/receiver/protocol';
import { useSearchParams } from 'next/navigation';
import { useCallback, useEffect, useState } from 'react';
import type { Problem } from '@/problems/problem';
import { usePolling } from '@/requests/use-polling';
import { useSource } from './source';
import { linkTo, queryOf, type View } from './views';

const TYPING_PAUSE_MS = 250;

interface Searching<Search> {
  /** What the form shows. */
  search: Search;
  /** The same once typing has paused: what to ask for. */
  settled: Search;
  change: (some: Partial<Search>) => void;
}

/** A page's search, which is kept in its address so that it can be passed on. */
export function useSearch<Field extends string>(fields: readonly Field[]): Searching<Record<Field, string>> {
  const given = useSearchParams();
  const [search, setSearch] = useState(
    () => Object.fromEntries(fields.map((name) => [name, given.get(name) ?? ''])) as Record<Field, string>,
  );
  const [settled, setSettled] = useState(search);
  useEffect(() => {
    const timer = setTimeout(() => {
      setSettled(search);
      history.replaceState(null, '', linkTo(location.pathname, search));
    }, TYPING_PAUSE_MS);
    return () => clearTimeout(timer);
  }, [search]);
  return { search, settled, change: (some) => setSearch((before) => ({ ...before, ...some })) };
}

export interface Viewed<T> {
  value?: T;
  problem?: Problem;
}

/** Asks again every `everyMs`, or only once when that is null. A null search asks nothing. */
export function useView<T>(
  view: View,
  search: Parameters<typeof queryOf>[0] | null,
  everyMs: number | null,
): Viewed<T> {
  const nextDelay = useCallback(() => everyMs, [everyMs]);
  const { api } = useSource();
  return usePolling<T>(search && linkTo(`${api}/${view}`, search), nextDelay);
}

export function useServices(): string[] {
  return useView<ServiceList>('services', {}, 15_000).value?.services.map(({ name }) => name) ?? [];
}
