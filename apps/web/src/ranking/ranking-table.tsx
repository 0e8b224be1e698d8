import type { ReactNode } from 'react';
import { formatCount } from '@/formats/figures';
import { Avatar } from '@/players/avatar';
import type { RankingPage } from './ranking';

interface RankingTableProps {
  ranking: RankingPage;
  username?: string;
  /** Players whose wealth has just changed. */
  changed?: ReadonlySet<string>;
}

export function RankingTable({
  ranking: { players, offset },
  username,
  changed,
}: RankingTableProps): ReactNode {
  const most = Math.max(1, players[0]?.wealth_index ?? 0);
  return (
    <table className="ranking" aria-label="Players by wealth">
      <thead>
        <tr>
          <th scope="col">Rank</th>
          <th scope="col">Player</th>
          <th scope="col" className="number wide-only">
            Items
          </th>
          <th scope="col" className="number">
            Wealth
          </th>
        </tr>
      </thead>
      <tbody>
        {players.map((player, index) => (
          <tr
            // A new key for new wealth replays the highlight.
            key={`${player.wealth_index} ${player.username}`}
            aria-current={player.username === username || undefined}
            className={changed?.has(player.username) ? 'changed' : undefined}
          >
            <td>
              <span className="rank" data-rank={offset + index + 1}>
                {formatCount(offset + index + 1)}
              </span>
            </td>
            <th scope="row">
              <span className="who">
                <Avatar username={player.username} />
                <bdi>{player.username}</bdi>
                {player.username === username && <span className="tag accent">you</span>}
              </span>
            </th>
            <td className="number wide-only">{formatCount(player.items)}</td>
            <td className="number">
              <span className="wealth">
                <span className="meter wide-only">
                  <span style={{ width: `${(player.wealth_index / most) * 100}%` }} />
                </span>
                <strong>{formatCount(player.wealth_index)}</strong>
              </span>
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
