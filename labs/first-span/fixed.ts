import { withSpan } from '@spanlab/telemetry';
import { compress, encrypt, type Export, loadItems, toCsv } from './export-steps.js';

export const exportItems: Export = async (playerId, locale) => {
  const items = await withSpan('load items', { attributes: { 'player.id': playerId } }, () =>
    loadItems(playerId),
  );
  const csv = withSpan('write csv', { attributes: { 'export.rows': items.length } }, () =>
    toCsv(items, locale),
  );
  const packed = await withSpan('compress', () => compress(csv));
  return await withSpan('encrypt', () => encrypt(packed));
};
