import { log, query } from '../../shop.js';

export async function getServerSideProps({ params: { id } }) {
  if (id === 'broken') throw new RangeError('no post');
  log.info('reading post');
  await query(id);
  return { props: { id } };
}

export default function Post({ id }) {
  return id;
}
