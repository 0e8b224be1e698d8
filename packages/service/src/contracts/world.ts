import { z } from 'zod';

const row = z.object({ username: z.string(), items: z.int(), wealth_index: z.int() });
export type LeaderboardRow = z.output<typeof row>;

export const leaderboard = z.object({
  players: z.array(row),
  limit: z.int(),
  offset: z.int(),
  hasMore: z.boolean(),
});
export type Leaderboard = z.output<typeof leaderboard>;

export const standing = row.extend({
  id: z.uuid(),
  rank: z.int().nullable().describe('Null until the player owns an item'),
});
export type Standing = z.output<typeof standing>;
