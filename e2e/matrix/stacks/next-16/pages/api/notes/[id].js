import { log, query } from '../../../shop.js';

export default async function note({ query: { id } }, response) {
  if (id === 'broken') throw new RangeError('no note');
  log.info('reading note');
  await query(id);
  response.writeHead(200, ['content-type', 'text/plain']).end();
}
