import type { ReactNode } from 'react';
import { LoadFailure } from '@/problems/problem-notice';
import type { Caller } from '@/requests/caller';
import { Empty } from '@/shell/placeholders';
import { RankingTable } from './ranking-table';
import { readRanking } from './read-ranking';

export async function TopPlayers({
  caller,
  username,
}: {
  caller: Caller;
  username?: string;
}): Promise<ReactNode> {
  const ranking = await readRanking(caller, 1, 5);
  if (!ranking.ok) return <LoadFailure problem={ranking.problem} />;
  if (ranking.value.players.length === 0)
    return <Empty title="Nobody owns anything yet">The first buyer takes the lead.</Empty>;
  return <RankingTable ranking={ranking.value} username={username} />;
}
