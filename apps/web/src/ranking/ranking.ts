export const PAGE_SIZE = 20;

export interface RankedPlayer {
  username: string;
  items: number;
  wealth_index: number;
}

export interface RankingPage {
  players: RankedPlayer[];
  hasMore: boolean;
  offset: number;
}

export interface Standing extends RankedPlayer {
  rank: number;
}

export function pageOfRank(rank: number): number {
  return Math.ceil(rank / PAGE_SIZE);
}
