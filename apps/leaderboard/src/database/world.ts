import { Schema, type Connection, type Model } from 'mongoose';

export interface Player {
  /** The user's id in orders. */
  _id: string;
  username: string;
  /** Counts renames, so that a late one cannot undo a newer one. */
  version: number;
  items: number;
  /** The sum of the rarities of the player's items, kept up to date on every write. */
  wealth: number;
  /** A deleted player leaves this marker, so that a delivery still on its way cannot bring them back. */
  removed?: boolean;
}

export interface Item {
  /** The id of the order that bought it, which is what makes a repeated delivery harmless. */
  _id: string;
  playerId: string;
  name: string;
  rarity: number;
}

export interface World {
  players: Model<Player>;
  items: Model<Item>;
}

// Indexes are built after seeding, in indexes.ts: loading into an indexed collection is several times slower.
const options = { versionKey: false, autoIndex: false, autoCreate: false } as const;

const playerSchema = new Schema<Player>(
  { _id: String, username: String, version: Number, items: Number, wealth: Number, removed: Boolean },
  options,
);

const itemSchema = new Schema<Item>({ _id: String, playerId: String, name: String, rarity: Number }, options);

export function worldOn(connection: Connection): World {
  return { players: connection.model('Player', playerSchema), items: connection.model('Item', itemSchema) };
}
