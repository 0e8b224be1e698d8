import { settings } from './settings.js';

export const leaderboard = { name: 'leaderboard', url: settings.LEADERBOARD_URL };

/** How the leaderboard knows a player. Of two, the higher version wins. */
export interface Identity {
  username: string;
  version: number;
}
