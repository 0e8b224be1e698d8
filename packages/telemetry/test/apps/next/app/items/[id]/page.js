import { setRequestAttributes } from '@spanlab/telemetry';
import { headers } from 'next/headers';

export default async function Item({ params, searchParams }) {
  const { id } = await params;
  setRequestAttributes({ item: { id } });
  if ('break-page' in (await searchParams)) throw new Error('The page broke');
  // Apps do forward their incoming headers.
  const traceparent = (await headers()).get('traceparent');
  await (
    await fetch(`${process.env.UPSTREAM_URL}/from-page`, { headers: traceparent ? { traceparent } : {} })
  ).text();
  return <h1>Item {id}</h1>;
}
