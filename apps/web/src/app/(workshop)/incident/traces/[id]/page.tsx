import { notFound } from 'next/navigation';
import type { ReactNode } from 'react';
import { ArrivingTrace } from '@/workshop/traces/arriving-trace';
import { TRACE_ID } from '@/workshop/traces/trace';

export default async function IncidentTracePage({
  params,
}: {
  params: Promise<{ id: string }>;
}): Promise<ReactNode> {
  const { id } = await params;
  return TRACE_ID.test(id) ? <ArrivingTrace traceId={id} backends={{}} /> : notFound();
}
