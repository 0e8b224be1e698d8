import type { LabDetail } from '@spanlab/labs/protocol';
import type { Metadata } from 'next';
import { notFound } from 'next/navigation';
import { cache, type ReactNode } from 'react';
import { WithCode } from '@/workshop/findings/with-code';
import { LoadFailure } from '@/problems/problem-notice';
import { callService } from '@/requests/call-service';
import { PageHeading } from '@/shell/page-heading';
import { LAB_ID } from '@/workshop/variants/selection';
import { LabLoop } from '@/workshop/labs/lab-loop';
import { PresenterSwitch } from '@/workshop/labs/presenter-switch';
import { Source, SourceDiff } from '@/workshop/labs/source-diff';

interface LabPageProps {
  params: Promise<{ id: string }>;
}

const findLab = cache((id: string) =>
  LAB_ID.test(id) ? callService<LabDetail>('workshop', `/labs/${id}`) : notFound(),
);

export async function generateMetadata({ params }: LabPageProps): Promise<Metadata> {
  const found = await findLab((await params).id);
  return { title: found.ok ? found.value.title : 'Lab' };
}

export default async function LabPage({ params }: LabPageProps): Promise<ReactNode> {
  const found = await findLab((await params).id);
  if (!found.ok) {
    if (found.problem.status === 404) notFound();
    return (
      <>
        <PageHeading title="Lab" />
        <LoadFailure problem={found.problem} />
      </>
    );
  }
  const { id, title, symptom, sources, file, compileError, missing } = found.value;
  return (
    <>
      <div className="spread">
        <a className="back" href="/labs">
          All labs
        </a>
        <PresenterSwitch />
      </div>
      <PageHeading title={title}>
        <WithCode text={symptom} />
      </PageHeading>
      {missing && (
        <div className="notice" role="alert">
          <strong>This lab cannot run here yet</strong>
          <p>{missing}</p>
        </div>
      )}
      {compileError && (
        <div className="notice" role="alert">
          <strong>This lab’s file does not compile</strong>
          <pre className="compiler">{compileError}</pre>
          <p>
            The other labs are not affected. Fix <code>{file}</code> and check it again, or put it back with{' '}
            <code>npm run lab -- {id} --restore</code>.
          </p>
        </div>
      )}
      <LabLoop
        lab={found.value}
        source={<Source file={sources.broken} />}
        diff={<SourceDiff sources={sources} />}
      />
    </>
  );
}
