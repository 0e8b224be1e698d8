'use client';

import { useEffect, useRef, useState, type ReactNode } from 'react';
import { useDeliveries } from '@/live/use-deliveries';
import type { Problem } from '@/problems/problem';
import { ProblemNotice } from '@/problems/problem-notice';
import { callWeb } from '@/requests/call-web';
import { Empty } from '@/shell/placeholders';
import type { RankingPage } from './ranking';
import { RankingTable } from './ranking-table';

// However busy the shop is, an open page spends at most 15 requests a minute of its rate limit.
const REFRESH_GAP_MS = 4000;

interface LiveRankingProps {
  initial: RankingPage;
  page: number;
  username?: string;
}

function changedPlayers(before: RankingPage, after: RankingPage): Set<string> {
  const wealth = new Map(before.players.map((player) => [player.username, player.wealth_index]));
  const changed = after.players.filter((player) => wealth.get(player.username) !== player.wealth_index);
  return new Set(changed.map((player) => player.username));
}

export function LiveRanking({ initial, page, username }: LiveRankingProps): ReactNode {
  const [{ ranking, changed }, setShown] = useState({ ranking: initial, changed: new Set<string>() });
  const [problem, setProblem] = useState<Problem>();
  const { connected, latest, revision } = useDeliveries();
  const [readRevision, setReadRevision] = useState(0);
  const [failures, setFailures] = useState(0);
  const newest = useRef(revision);
  const lastReadAt = useRef(-Infinity);
  const behind = revision !== readRevision;

  useEffect(() => {
    newest.current = revision;
  }, [revision]);

  useEffect(() => {
    if (!behind) return;
    const refresh = async (): Promise<void> => {
      const reading = newest.current;
      // Always the fixed side: the rows are the same, and an idle tab must not fill the broken side's queue.
      const outcome = await callWeb<RankingPage>(`/api/leaderboard?page=${page}`);
      lastReadAt.current = performance.now();
      setProblem(outcome.ok ? undefined : outcome.problem);
      if (!outcome.ok) return setFailures((count) => count + 1);
      setShown((shown) => ({
        ranking: outcome.value,
        changed: changedPlayers(shown.ranking, outcome.value),
      }));
      setReadRevision(reading);
    };
    const wait = Math.max(0, lastReadAt.current + REFRESH_GAP_MS - performance.now());
    const timer = setTimeout(() => void refresh(), wait);
    return () => clearTimeout(timer);
  }, [behind, readRevision, failures, page]);

  return (
    <div className="card stack">
      <p className="ticker">
        <span className={connected ? 'tag good live' : 'tag'}>{connected ? 'Live' : 'Connecting…'}</span>
        {latest ? (
          <span>
            <bdi>{latest.username}</bdi> received <strong>{latest.productName}</strong>, +{latest.rarity}{' '}
            wealth
          </span>
        ) : (
          <span className="muted">Deliveries show here as they happen.</span>
        )}
      </p>
      {problem && <ProblemNotice problem={problem} />}
      {ranking.players.length > 0 ? (
        <RankingTable ranking={ranking} username={username} changed={changed} />
      ) : (
        <Empty title={page > 1 ? 'The leaderboard ends before this page' : 'Nobody owns anything yet'}>
          {page > 1 ? 'Go back to an earlier one.' : 'The first buyer takes the lead.'}
        </Empty>
      )}
    </div>
  );
}
