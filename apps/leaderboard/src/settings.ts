import { readSettings, wholeNumber } from '@spanlab/service';
import { z } from 'zod';

export const settings = readSettings({
  MONGODB_URI: z.string({ error: 'is not set' }).regex(/^mongodb(\+srv)?:\/\//, {
    error: 'must start with mongodb://',
  }),
  SEED_PLAYERS: wholeNumber(0, 100_000).default(500),
  SEED_ITEMS: wholeNumber(0, 10_000_000).default(200_000),
});
