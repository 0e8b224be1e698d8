import { isDeepStrictEqual } from 'node:util';

export interface Board {
  players: { username: string; items: number; wealth_index: number }[];
  limit: number;
  offset: number;
  hasMore: boolean;
}

/**
 * Whether `seen` is the page that the fixed side gave `before` and `after` it. Others in the room may buy
 * meanwhile, so only the players whose row stayed the same are compared.
 */
export function sameBoard(seen: Board | undefined, before: Board, after: Board): boolean {
  if (isDeepStrictEqual(before, after)) return isDeepStrictEqual(seen, before);
  if (!Array.isArray(seen?.players)) return false;

  const later = new Map(after.players.map((row) => [row.username, row]));
  const steady = before.players.filter((row) => isDeepStrictEqual(row, later.get(row.username)));
  const names = new Set(steady.map((row) => row.username));
  const seenSteady = seen.players.filter((row) => names.has(row.username));
  return isDeepStrictEqual(seenSteady, steady);
}
