import type { Product } from '@spanlab/service';

type Entry = [
  emoji: string,
  name: string,
  rarity: number,
  priceCents: number,
  tag: string,
  description: string,
];

// prettier-ignore
const entries: Entry[] = [
  ['🪵', 'Walking stick', 2, 250, 'tool', 'Every long journey starts with one.'],
  ['🕯️', 'Stubborn candle', 5, 600, 'light', 'Stays lit in wind, rain and arguments.'],
  ['🧦', 'Quiet socks', 8, 900, 'armour', 'Floorboards keep your secrets.'],
  ['🍄', 'Glow cap', 11, 1200, 'light', 'A reading lamp that needs watering.'],
  ['🪢', 'Endless rope', 14, 1550, 'tool', 'Nobody has found the other end.'],
  ['🧪', 'Second wind', 18, 1900, 'potion', 'Tastes of mint and poor decisions.'],
  ['🗝️', 'Polite key', 22, 2300, 'tool', 'Opens any door that it is introduced to.'],
  ['🏹', 'Willow bow', 26, 2750, 'weapon', 'Bends a long way before it complains.'],
  ['🛡️', 'Turtle shield', 30, 3200, 'armour', 'Slow to lift and slower to break.'],
  ['🧭', 'Homesick compass', 34, 3650, 'tool', 'Points to wherever you last slept well.'],
  ['🪶', 'Courier quill', 38, 4100, 'charm', 'Delivers each letter exactly once.'],
  ['🥾', 'League boots', 42, 4600, 'armour', 'Take small steps indoors.'],
  ['🏮', 'Tracing lantern', 47, 5200, 'light', 'Shows every step that led you here.'],
  ['🪓', 'Frost axe', 52, 5800, 'weapon', 'Also keeps the milk fresh.'],
  ['🎻', 'Storm fiddle', 57, 6400, 'charm', 'Practise outside, and bring a coat.'],
  ['⏳', 'Spare hour', 62, 7100, 'potion', 'Turn it over just before the deadline.'],
  ['🗡️', 'Moonlit dagger', 67, 7800, 'weapon', 'Sharpest on the fourteenth night.'],
  ['🧿', 'Watchful bead', 72, 8600, 'charm', 'Wakes you only when it matters.'],
  ['🪄', 'Ember wand', 77, 9400, 'weapon', 'Hold it by the cooler end.'],
  ['🔮', 'Hindsight orb', 82, 10_500, 'charm', 'Explains any disaster, shortly afterwards.'],
  ['💎', 'Heart of the glacier', 87, 12_000, 'treasure', 'Ten thousand winters, pocket-sized.'],
  ['🐉', 'Pocket dragon', 92, 14_500, 'treasure', 'House-trained, for a stone house.'],
  ['👑', 'Crown of tides', 96, 17_500, 'treasure', 'The sea takes suggestions from its wearer.'],
  ['🌟', 'Fallen star', 100, 25_000, 'treasure', 'One wish left, and it is saving it.'],
];

export const catalogue: Product[] = entries.map(
  ([emoji, name, rarity, priceCents, tag, description], at) => ({
    id: at + 1,
    name,
    description,
    emoji,
    rarity,
    priceCents,
    tags: [tag],
  }),
);
