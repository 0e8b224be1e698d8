import { notFound, redirect } from 'next/navigation';

export default async function Crash({ params }) {
  const { id } = await params;
  if (id === 'gone') notFound();
  if (id === 'moved') redirect('/about');
  throw new RangeError('no page');
}
