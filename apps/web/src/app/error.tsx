'use client';

import type { ReactNode } from 'react';
import { LoadFailure } from '@/problems/problem-notice';
import { PageHeading } from '@/shell/page-heading';

export default function ErrorPage({ error }: { error: Error & { digest?: string } }): ReactNode {
  const detail = error.digest ? `The web service's log has the cause, under ${error.digest}.` : error.message;
  return (
    <main id="content" className="frame">
      <PageHeading title="Something went wrong" />
      <LoadFailure problem={{ status: 500, title: 'This page could not be shown', detail }} />
    </main>
  );
}
