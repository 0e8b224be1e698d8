import type { LeaderboardRow, Page } from '@spanlab/service';
import type { World } from '../database/world.js';

/** One page of the players who own something: richest first, and by id where wealth is equal. */
export type Ranking = (world: World, page: Page) => Promise<LeaderboardRow[]>;

export interface Totals {
  _id: string;
  username: string;
  items: number;
  wealth: number;
}

export const richestFirst = (a: Totals, b: Totals): number => b.wealth - a.wealth || (a._id < b._id ? -1 : 1);

export function toRow({ username, items, wealth }: Totals): LeaderboardRow {
  return { username, items, wealth_index: wealth };
}
