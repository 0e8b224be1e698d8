import type { Identity } from '../leaderboard.js';

/** All that a delivery needs to know. It is stored in the queue, so a later release must still read it. */
export interface Parcel {
  orderId: string;
  playerId: string;
  owner: Identity;
  productName: string;
  rarity: number;
  priceCents: number;
  taxCents: number;
}
