// Fails: Each step has a span of its own
// Covers all of the time, and explains none of it.
import { withSpan } from '@spanlab/telemetry';
import { compress, encrypt, type Export, loadItems, toCsv } from './export-steps.js';

export const exportItems: Export = (playerId, locale) =>
  withSpan('export', { attributes: { 'player.id': playerId } }, async () =>
    encrypt(await compress(toCsv(await loadItems(playerId), locale))),
  );
