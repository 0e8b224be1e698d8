import type { Metadata } from 'next';
import { Suspense, type ReactNode } from 'react';
import { formatCount } from '@/formats/figures';
import { PlayerList, type ListedPlayer } from '@/players/player-list';
import { currentPlayer } from '@/players/session';
import { SignOutButton } from '@/players/sign-out-button';
import { SignUpForm } from '@/players/sign-up-form';
import { LoadFailure } from '@/problems/problem-notice';
import { callGateway } from '@/requests/call-service';
import { pageCaller, type Caller } from '@/requests/caller';
import type { SearchParams } from '@/requests/input';
import { PageHeading } from '@/shell/page-heading';
import { Empty, Skeleton } from '@/shell/placeholders';
import { linkWith } from '@/workshop/variants/selection';

export const metadata: Metadata = { title: 'Pick a player' };

interface MatchesProps {
  caller: Caller;
  search: string;
  destination: string;
}

async function Matches({ caller, search, destination }: MatchesProps): Promise<ReactNode> {
  const query = new URLSearchParams({ limit: '12', ...(search && { search }) });
  const found = await callGateway<{ users: ListedPlayer[]; total: number }>(caller, `/users?${query}`);
  if (!found.ok) return <LoadFailure problem={found.problem} />;
  const { users, total } = found.value;
  if (users.length === 0)
    return <Empty title="No player has that name">Search again, or sign up with it.</Empty>;
  const players = users.map(({ id, username, hasPassword }) => ({ id, username, hasPassword }));
  return (
    <>
      <PlayerList players={players} destination={destination} />
      {total > users.length && (
        <p className="muted">
          {users.length} of {formatCount(total)} players. Search for the others.
        </p>
      )}
    </>
  );
}

export default async function PlayersPage({
  searchParams,
}: {
  searchParams: SearchParams;
}): Promise<ReactNode> {
  const caller = await pageCaller(searchParams);
  const player = await currentPlayer();
  const query = await searchParams;
  const search = String(query.search ?? '').trim();
  const item = /^\d{1,6}$/.exec(String(query.item))?.[0];
  const destination = linkWith(caller.selection, item ? `/items/${item}` : '/shop');
  return (
    <>
      <div className="spread">
        <PageHeading title="Pick a player">
          {player ? (
            <>
              You are playing as <bdi>{player.username}</bdi>.
            </>
          ) : (
            'Take over one of the players on the leaderboard, or start from nothing.'
          )}
        </PageHeading>
        {player && <SignOutButton />}
      </div>
      <div className="columns wide-first">
        <section className="card stack">
          <h2>Existing players</h2>
          <form className="field-row" role="search">
            <label>
              Search by name
              <input name="search" type="search" defaultValue={search} maxLength={32} />
            </label>
            {Object.entries({ ...caller.selection, item }).map(
              ([name, value]) => value && <input key={name} type="hidden" name={name} value={value} />,
            )}
            <button className="button">Search</button>
          </form>
          <Suspense fallback={<Skeleton label="Loading players" count={5} />}>
            <Matches caller={caller} search={search} destination={destination} />
          </Suspense>
        </section>
        <section className="card stack">
          <h2>New player</h2>
          <SignUpForm destination={destination} />
        </section>
      </div>
    </>
  );
}
