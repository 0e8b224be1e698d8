import type { LabSummary } from '@spanlab/labs/protocol';
import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { LoadFailure } from '@/problems/problem-notice';
import { callService } from '@/requests/call-service';
import { PageHeading } from '@/shell/page-heading';
import { LabList } from '@/workshop/labs/lab-list';
import { PresenterSwitch } from '@/workshop/labs/presenter-switch';

export const metadata: Metadata = { title: 'Labs' };

export default async function LabsPage(): Promise<ReactNode> {
  const found = await callService<{ labs: LabSummary[] }>('workshop', '/labs');
  return (
    <>
      <div className="spread">
        <PageHeading title="Labs">
          A course of real mistakes. Look at the evidence, name the cause, fix it and prove your fix.
        </PageHeading>
        <PresenterSwitch />
      </div>
      {found.ok ? <LabList labs={found.value.labs} /> : <LoadFailure problem={found.problem} />}
    </>
  );
}
