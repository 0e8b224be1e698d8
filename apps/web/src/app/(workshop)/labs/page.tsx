import type { LabSummary } from '@spanlab/labs/protocol';
import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { LoadFailure } from '@/problems/problem-notice';
import { callService } from '@/requests/call-service';
import { PageHeading } from '@/shell/page-heading';
import { LabList } from '@/workshop/lab-list';

export const metadata: Metadata = { title: 'Labs' };

export default async function LabsPage(): Promise<ReactNode> {
  const found = await callService<{ labs: LabSummary[] }>('workshop', '/labs');
  return (
    <>
      <PageHeading title="Labs">
        Each is a real bug beside its fix. Run both sides, find the cause, then read the fix.
      </PageHeading>
      {found.ok ? <LabList labs={found.value.labs} /> : <LoadFailure problem={found.problem} />}
    </>
  );
}
