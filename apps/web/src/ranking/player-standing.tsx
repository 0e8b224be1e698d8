import type { ReactNode } from 'react';
import { formatCount } from '@/formats/figures';
import { LoadFailure } from '@/problems/problem-notice';
import type { Caller } from '@/requests/caller';
import { linkWith } from '@/workshop/variants/selection';
import { pageOfRank } from './ranking';
import { readStanding } from './read-ranking';

export async function PlayerStanding({
  caller,
  playerId,
}: {
  caller: Caller;
  playerId: string;
}): Promise<ReactNode> {
  const standing = await readStanding(caller, playerId);
  if (!standing.ok) return <LoadFailure problem={standing.problem} />;
  if (!standing.value) return <p className="muted">Your first item puts you on the leaderboard.</p>;
  const { rank, items, wealth_index } = standing.value;
  return (
    <dl className="stats">
      <div>
        <dt>Rank</dt>
        <dd>
          <a href={linkWith(caller.selection, '/leaderboard', { page: String(pageOfRank(rank)) })}>
            #{formatCount(rank)}
          </a>
        </dd>
      </div>
      <div>
        <dt>Wealth</dt>
        <dd>{formatCount(wealth_index)}</dd>
      </div>
      <div>
        <dt>Items</dt>
        <dd>{formatCount(items)}</dd>
      </div>
    </dl>
  );
}
