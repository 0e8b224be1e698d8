import type { Metadata } from 'next';
import { notFound } from 'next/navigation';
import type { ReactNode } from 'react';
import { settings } from '@/settings';
import { ArrivingTrace } from '@/workshop/traces/arriving-trace';
import { TRACE_ID } from '@/workshop/traces/trace';

export const metadata: Metadata = { title: 'Trace' };

export default async function TracePage({ params }: { params: Promise<{ id: string }> }): Promise<ReactNode> {
  const { id } = await params;
  if (!TRACE_ID.test(id)) notFound();
  return (
    <>
      <a className="back" href="/traces">
        All traces
      </a>
      <ArrivingTrace
        traceId={id}
        backends={{ jaeger: settings().JAEGER_UI_URL, logs: settings().LOGS_UI_URL }}
      />
    </>
  );
}
