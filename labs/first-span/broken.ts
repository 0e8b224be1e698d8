import { compress, encrypt, type Export, loadItems, toCsv } from './export-steps.js';

// Give each step a span, with `withSpan` from '@spanlab/telemetry':
//   await withSpan('find user', { attributes: { 'user.id': id } }, () => findUser(id))
export const exportItems: Export = async (playerId, locale) => {
  const items = await loadItems(playerId);
  const csv = toCsv(items, locale);
  const packed = await compress(csv);
  return await encrypt(packed);
};
