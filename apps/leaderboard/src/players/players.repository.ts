import { Injectable } from '@nestjs/common';
import { Database } from '../database/database.js';
import type { Item, Player, World } from '../database/world.js';

export type Holdings = Pick<Player, 'items' | 'wealth'>;
export type Identity = Pick<Player, 'username' | 'version'>;

@Injectable()
export class PlayersRepository {
  private readonly world: World;

  constructor(database: Database) {
    this.world = database.world;
  }

  find(id: string): Promise<Player | null> {
    return this.world.players
      .findOne({ _id: id, removed: { $ne: true } })
      .lean()
      .exec();
  }

  countAheadOf({ _id, wealth }: Player): Promise<number> {
    const ahead = [{ wealth: { $gt: wealth } }, { wealth, _id: { $lt: _id } }];
    return this.world.players.countDocuments({ $or: ahead, removed: { $ne: true } }).exec();
  }

  /** False when the item was already there. */
  async addItem({ _id, ...item }: Item): Promise<boolean> {
    const result = await this.world.items.updateOne({ _id }, { $setOnInsert: item }, { upsert: true });
    return result.upsertedCount === 1;
  }

  async countHoldings(playerId: string): Promise<Holdings> {
    const [holdings] = await this.world.items.aggregate<Holdings>([
      { $match: { playerId } },
      { $group: { _id: null, items: { $sum: 1 }, wealth: { $sum: '$rarity' } } },
      { $unset: '_id' },
    ]);
    return holdings ?? { items: 0, wealth: 0 };
  }

  /** Holdings only grow, so `$max` keeps the newest count whichever writer comes last. */
  raiseHoldings(id: string, holdings: Holdings, ifNew: Identity): Promise<Player> {
    return this.world.players
      .findOneAndUpdate(
        { _id: id },
        { $max: holdings, $setOnInsert: ifNew },
        { upsert: true, returnDocument: 'after' },
      )
      .lean()
      .exec();
  }

  async rename(id: string, identity: Identity): Promise<void> {
    await this.raiseHoldings(id, { items: 0, wealth: 0 }, identity);
    const older = { _id: id, version: { $lt: identity.version }, removed: { $ne: true } };
    await this.world.players.updateOne(older, { $set: identity });
  }

  async remove(id: string): Promise<void> {
    const marker = { removed: true, username: '', items: 0, wealth: 0 };
    await this.world.players.updateOne({ _id: id }, { $set: marker }, { upsert: true });
    await this.world.items.deleteMany({ playerId: id });
  }
}
