import { query } from '../../../shop.js';

export async function GET(_request, { params }) {
  await query((await params).n);
  return new Response('ok');
}
