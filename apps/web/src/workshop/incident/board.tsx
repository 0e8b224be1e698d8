'use client';

import type { Incident, IncidentBoard } from '@spanlab/labs/protocol';
import { usePathname } from 'next/navigation';
import { createContext, use, useState, type ReactNode } from 'react';
import { ProblemNotice } from '@/problems/problem-notice';
import { usePolling } from '@/requests/use-polling';
import { Empty, Skeleton } from '@/shell/placeholders';
import { formatClock } from './clock';

const TABS = {
  '': 'Answer',
  '/metrics': 'Metrics',
  '/traces': 'Traces',
  '/logs': 'Logs',
  '/errors': 'Errors',
  '/map': 'Map',
};

const everySecond = (): number => 1000;

interface Shared {
  board: IncidentBoard;
  /** Takes the board that an action answered with, ahead of the next poll. */
  onBoard: (board: IncidentBoard) => void;
}

const BoardContext = createContext<Shared | undefined>(undefined);

export const useBoard = (): Shared => use(BoardContext) as Shared;

function Banner({ incident, nowMs }: { incident: Incident; nowMs: number }): ReactNode {
  const { state, complaint, startedAtMs = nowMs, endsAtMs = nowMs } = incident;
  const tab = /^\/incident(\/[^/]+)?/.exec(usePathname())?.[1] ?? '';
  return (
    <section
      className={`card stack incident-banner ${state === 'running' ? 'bad' : ''}`}
      aria-label="The incident"
    >
      <div className="spread">
        <blockquote>
          <span className="muted">Users say: </span>“{complaint}”
        </blockquote>
        <p className="cluster tight">
          <span className={state === 'running' ? 'tag bad live' : 'tag'}>
            {state === 'running' ? formatClock(nowMs - startedAtMs) : 'Ended'}
          </span>
          {state === 'running' && (
            <span className="muted small">ends in {formatClock(endsAtMs - nowMs)}</span>
          )}
        </p>
      </div>
      <nav className="sections" aria-label="The incident's pages">
        {Object.entries(TABS).map(([path, label]) => (
          <a key={path} href={`/incident${path}`} aria-current={path === tab ? 'page' : undefined}>
            {label}
          </a>
        ))}
      </nav>
    </section>
  );
}

/** Follows the room's incident, and shows its complaint above each of its pages. */
export function IncidentFrame({ children }: { children: ReactNode }): ReactNode {
  const { value: polled, problem } = usePolling<IncidentBoard>('/api/workshop/incident', everySecond);
  const [given, onBoard] = useState<IncidentBoard>();
  const board = given && given.nowMs > (polled?.nowMs ?? 0) ? given : polled;
  const isFront = usePathname() === '/incident';
  return (
    <>
      {problem && <ProblemNotice problem={problem} />}
      {!board && !problem && <Skeleton label="Loading the incident" count={4} />}
      {board?.incident?.hasTelemetry && <Banner incident={board.incident} nowMs={board.nowMs} />}
      {board && (isFront || board.incident?.hasTelemetry) && (
        <BoardContext value={{ board, onBoard }}>{children}</BoardContext>
      )}
      {board && !isFront && !board.incident?.hasTelemetry && (
        <Empty title="No incident has telemetry now">
          <a href="/incident">Start one</a>, and its own metrics, traces and logs will show here.
        </Empty>
      )}
    </>
  );
}
