import { log } from '../../../shop.js';

export default async function Item({ params }) {
  const { id } = await params;
  log.info('reading item');
  return id;
}
