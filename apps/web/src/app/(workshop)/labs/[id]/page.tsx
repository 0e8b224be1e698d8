import type { LabDetail } from '@spanlab/labs/protocol';
import type { Metadata } from 'next';
import { notFound } from 'next/navigation';
import { cache, type ReactNode } from 'react';
import { WithCode } from '@/workshop/findings/with-code';
import { LoadFailure } from '@/problems/problem-notice';
import { callService } from '@/requests/call-service';
import { PageHeading } from '@/shell/page-heading';
import { LAB_ID } from '@/workshop/variants/selection';
import { FixDisclosure } from '@/workshop/fix-disclosure';
import { Hints } from '@/workshop/hints';
import { LabRunner } from '@/workshop/lab-runner';
import { SourceDiff } from '@/workshop/source-diff';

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
  const { id, title, symptom, measures, rules, hints, lesson, sources, file, compileError } = found.value;
  return (
    <>
      <a className="back" href="/labs">
        All labs
      </a>
      {compileError && (
        <div className="notice" role="alert">
          <strong>This lab’s file does not compile</strong>
          <pre className="compiler">{compileError}</pre>
          <p>
            The other labs are not affected. Mend <code>{file}</code> and reload this page, or put it back
            with <code>npm run lab -- {id} --restore</code>.
          </p>
        </div>
      )}
      <LabRunner labId={id} measures={measures} rules={rules}>
        <PageHeading title={title}>
          <WithCode text={symptom} />
        </PageHeading>
      </LabRunner>
      <div className="columns">
        <Hints labId={id} hints={hints} />
        <section className="card stack">
          <h2>Fix it yourself</h2>
          <p>
            In your own checkout, edit <code>{file}</code>, then have the edit graded:
          </p>
          <pre className="command">npm run lab -- {id} --check</pre>
        </section>
      </div>
      <FixDisclosure labId={id}>
        <p>
          <WithCode text={lesson} />
        </p>
        <SourceDiff sources={sources} />
      </FixDisclosure>
    </>
  );
}
