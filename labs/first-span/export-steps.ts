// The four steps of a player's export. All are real work. Each notes when it ran, so that the lab can tell which span covers it.
import { createCipheriv, randomBytes, scrypt } from 'node:crypto';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { Problem } from '@spanlab/service';
import type { Item } from '../../apps/leaderboard/src/database/world.js';
import { ARCHIVE_PASSWORD } from './archive.js';
import { timed, worldOfRequest } from './timings.js';

/** Resolves to the archive that the player downloads. */
export type Export = (playerId: string, locale: string) => Promise<Buffer>;

/** Rejects for a player who owns nothing. */
export const loadItems = timed('loadItems', async (playerId: string): Promise<Item[]> => {
  const items = await worldOfRequest().items.find({ playerId }).sort({ _id: 1 }).lean();
  if (items.length === 0) throw Problem.about('id', 'is no player with items', 404);
  return items;
});

/** Throws for a locale that is no language tag. */
export const toCsv = timed('toCsv', (items: Item[], locale: string): string => {
  const lines = items.map(({ _id, name, rarity }) => {
    const odds = new Intl.NumberFormat(locale, { style: 'percent', minimumFractionDigits: 1 });
    return `${_id};${name};${odds.format(1 / rarity)}`;
  });
  return lines.join('\n');
});

export const compress = timed('compress', (text: string): Promise<Buffer> =>
  promisify(gzip)(text, { level: 9 }),
);

export const encrypt = timed('encrypt', async (bytes: Buffer): Promise<Buffer> => {
  const [salt, iv] = [randomBytes(16), randomBytes(12)];
  const key = await promisify<string, Buffer, number, Buffer>(scrypt)(ARCHIVE_PASSWORD, salt, 32);
  const cipher = createCipheriv('aes-256-gcm', key, iv);
  const body = Buffer.concat([cipher.update(bytes), cipher.final()]);
  return Buffer.concat([salt, iv, cipher.getAuthTag(), body]);
});
