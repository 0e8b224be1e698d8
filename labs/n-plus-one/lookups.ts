import type { Item, Player, World } from '../../apps/leaderboard/src/database/world.js';

export function findPlayer(world: World, playerId: string): Promise<Player | null> {
  return world.players.findOne({ _id: playerId, removed: { $ne: true } }).exec();
}

export function findItemsOf(world: World, playerId: string): Promise<Item[]> {
  return world.items.find({ playerId }).exec();
}
