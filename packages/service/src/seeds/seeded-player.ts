const MOODS =
  'amber brave calm dusky eager frosty gentle hasty iron jolly keen lucky misty noble odd proud quiet rusty swift tidy urban vivid wild young zesty'.split(
    ' ',
  );
const ANIMALS =
  'badger crane dingo falcon gecko heron ibex jackal koala lynx marten newt otter panda quail raven stoat tapir viper wombat'.split(
    ' ',
  );

const ID_PREFIX = '00000000-0000-4000-8000-';

/** Any other player's id is random. */
export const isSeededPlayer = (id: string): boolean => id.startsWith(ID_PREFIX);

/** The nth generated player, from 1. Orders and the leaderboard both seed from this, so their players match. */
export function seededPlayer(n: number): { id: string; username: string } {
  const at = n - 1;
  const round = Math.floor(at / (MOODS.length * ANIMALS.length));
  const animal = (at + Math.floor(at / MOODS.length) * 6) % ANIMALS.length;
  return {
    id: `${ID_PREFIX}${String(n).padStart(12, '0')}`,
    username: `${MOODS[at % MOODS.length]}-${ANIMALS[animal]}${round === 0 ? '' : `-${round + 1}`}`,
  };
}
