export interface Product {
  id: number;
  name: string;
  description: string;
  emoji: string;
  /** From 1 to 100: what the item adds to its owner's wealth. */
  rarity: number;
  priceCents: number;
  tags: string[];
}

export function gradeOf(rarity: number): 'common' | 'uncommon' | 'rare' | 'epic' | 'legendary' {
  if (rarity >= 85) return 'legendary';
  if (rarity >= 60) return 'epic';
  if (rarity >= 35) return 'rare';
  return rarity >= 15 ? 'uncommon' : 'common';
}
