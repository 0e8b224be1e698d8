import { Suspense, type ReactNode } from 'react';
import { RecentOrders } from '@/orders/recent-orders';
import { currentPlayer } from '@/players/session';
import { PlayerStanding } from '@/ranking/player-standing';
import { TopPlayers } from '@/ranking/top-players';
import { pageCaller } from '@/requests/caller';
import type { SearchParams } from '@/requests/input';
import { Skeleton } from '@/shell/placeholders';
import { linkWith } from '@/workshop/variants/selection';

export default async function HomePage({ searchParams }: { searchParams: SearchParams }): Promise<ReactNode> {
  const caller = await pageCaller(searchParams);
  const player = await currentPlayer();
  const { selection } = caller;
  return (
    <>
      <div className="hero">
        <h1>
          Break it. Trace it. <em>Prove the fix.</em>
        </h1>
        <p>
          A small game marketplace with real bugs, each beside its fix. Buy an item, climb the leaderboard,
          and follow every request from this browser to the database.
        </p>
        <div className="cluster">
          <a className="button primary large" href={linkWith(selection, player ? '/shop' : '/players')}>
            {player ? 'Go to the shop' : 'Start playing'}
          </a>
          <a className="button large" href="/labs">
            Open the labs
          </a>
        </div>
      </div>
      <div className="columns">
        {player ? (
          <section className="card stack">
            <h2>
              Playing as <bdi>{player.username}</bdi>
            </h2>
            <Suspense fallback={<Skeleton label="Loading your rank" count={2} />}>
              <PlayerStanding caller={caller} playerId={player.id} />
            </Suspense>
            <Suspense fallback={<Skeleton label="Loading your orders" count={3} />}>
              <RecentOrders caller={caller} />
            </Suspense>
          </section>
        ) : (
          <section className="card stack first-steps">
            <h2>Your first five minutes</h2>
            <ol className="tour">
              <li>
                <a href={linkWith(selection, '/players')}>Pick a player</a> and buy something rare. A
                background job delivers it, and your rank moves.
              </li>
              <li>
                Open the <a href="/leaderboard?variant=broken">broken leaderboard</a> and feel the wait.
              </li>
              <li>
                Follow <strong>See its trace</strong>, at the top of the page, to where the time went.
              </li>
              <li>
                Run the <a href="/labs/n-plus-one">first lab</a> to measure the bug against its fix.
              </li>
            </ol>
          </section>
        )}
        <section className="card stack">
          <div className="spread">
            <h2>Richest players</h2>
            <a href={linkWith(selection, '/leaderboard')}>Whole leaderboard</a>
          </div>
          <Suspense fallback={<Skeleton label="Loading the richest players" count={6} />}>
            <TopPlayers caller={caller} username={player?.username} />
          </Suspense>
        </section>
      </div>
    </>
  );
}
