import type { Metadata } from 'next';
import { Suspense, type ReactNode } from 'react';
import { currentPlayer } from '@/players/session';
import { LoadFailure } from '@/problems/problem-notice';
import { LiveRanking } from '@/ranking/live-ranking';
import { Pager } from '@/ranking/pager';
import { pageQuery, readRanking } from '@/ranking/read-ranking';
import { pageCaller } from '@/requests/caller';
import { parseInput, type SearchParams } from '@/requests/input';
import { PageHeading } from '@/shell/page-heading';
import { Skeleton } from '@/shell/placeholders';

export const metadata: Metadata = { title: 'Leaderboard' };

async function Ranking({ searchParams }: { searchParams: SearchParams }): Promise<ReactNode> {
  const query = parseInput(pageQuery, await searchParams);
  if (!query.ok) return <LoadFailure problem={query.problem} />;
  const { page } = query.value;
  const caller = await pageCaller(searchParams);
  const ranking = await readRanking(caller, page);
  if (!ranking.ok) return <LoadFailure problem={ranking.problem} />;
  return (
    <>
      <LiveRanking initial={ranking.value} page={page} username={(await currentPlayer())?.username} />
      <Pager page={page} hasMore={ranking.value.hasMore} selection={caller.selection} />
    </>
  );
}

export default function LeaderboardPage({ searchParams }: { searchParams: SearchParams }): ReactNode {
  return (
    <>
      <PageHeading title="Leaderboard">Wealth is the sum of the rarities of a player’s items.</PageHeading>
      <Suspense fallback={<Skeleton label="Loading the leaderboard" count={12} />}>
        <Ranking searchParams={searchParams} />
      </Suspense>
    </>
  );
}
