import { Injectable } from '@nestjs/common';
import { Problem, type Standing } from '@spanlab/service';
import { counter, Traced } from '@spanlab/telemetry';
import type { Item } from '../database/world.js';
import { PlayersRepository, type Identity } from './players.repository.js';

type Figures = Pick<Standing, 'items' | 'wealth_index'>;
export type Audit = Figures & { counted: Figures };

const credits = counter('leaderboard.credits', { description: 'Items credited to players', unit: '{item}' });

@Injectable()
export class PlayersService {
  constructor(private readonly players: PlayersRepository) {}

  /**
   * Safe to repeat, and to interrupt at any line: the item's id is its order's, and the totals are counted
   * from the player's items, not added to. That gives "exactly once" without a transaction.
   */
  @Traced('credit item')
  async credit(item: Item, owner: Identity): Promise<void> {
    if (await this.players.addItem(item)) credits.add(1);
    const holdings = await this.players.countHoldings(item.playerId);
    const player = await this.players.raiseHoldings(item.playerId, holdings, owner);
    if (player.removed) await this.players.remove(item.playerId);
  }

  async standing(id: string): Promise<Standing | undefined> {
    const player = await this.players.find(id);
    if (!player) return undefined;
    const rank = player.items === 0 ? null : 1 + (await this.players.countAheadOf(player));
    return { id, username: player.username, items: player.items, wealth_index: player.wealth, rank };
  }

  async audit(id: string): Promise<Audit> {
    const [kept, counted] = await Promise.all([this.players.find(id), this.players.countHoldings(id)]);
    if (!kept) throw Problem.about('id', 'is no player on the leaderboard', 404);
    return {
      items: kept.items,
      wealth_index: kept.wealth,
      counted: { items: counted.items, wealth_index: counted.wealth },
    };
  }

  rename(id: string, identity: Identity): Promise<void> {
    return this.players.rename(id, identity);
  }

  remove(id: string): Promise<void> {
    return this.players.remove(id);
  }
}
