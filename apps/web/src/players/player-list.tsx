'use client';

import { useState, type ReactNode } from 'react';
import { ProblemNotice } from '@/problems/problem-notice';
import { Avatar } from './avatar';
import { useSignIn } from './use-sign-in';

export interface ListedPlayer {
  id: string;
  username: string;
  hasPassword: boolean;
}

export function PlayerList({
  players,
  destination,
}: {
  players: ListedPlayer[];
  destination: string;
}): ReactNode {
  const { signIn, busy, problem } = useSignIn(destination);
  const [locked, setLocked] = useState<string>();

  function pick({ username, hasPassword }: ListedPlayer): void {
    setLocked(hasPassword ? username : undefined);
    if (!hasPassword) void signIn({ username });
  }

  return (
    <>
      <ul className="player-list" aria-label="Players">
        {players.map((player) => (
          <li key={player.id}>
            <button type="button" className="button" aria-disabled={busy} onClick={() => pick(player)}>
              <Avatar username={player.username} />
              <bdi>{player.username}</bdi>
              {player.hasPassword && <span className="tag">password</span>}
            </button>
          </li>
        ))}
      </ul>
      {locked !== undefined && (
        <form
          key={locked}
          className="field-row"
          onSubmit={(event) => {
            event.preventDefault();
            void signIn({
              username: locked,
              password: String(new FormData(event.currentTarget).get('password')),
            });
          }}
        >
          <label>
            <span>
              Password of <bdi>{locked}</bdi>
            </span>
            <input name="password" type="password" autoComplete="current-password" required autoFocus />
          </label>
          <button className="button primary">Sign in</button>
        </form>
      )}
      {problem && <ProblemNotice problem={problem} />}
    </>
  );
}
