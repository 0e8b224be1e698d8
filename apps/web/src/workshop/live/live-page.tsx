import type { ReactNode } from 'react';
import { OutsideLinks } from '@/shell/outside-links';
import { PageHeading } from '@/shell/page-heading';

interface LivePageProps {
  title: string;
  about: string;
  /** The same data in the real backends, by label. One that does not run has no address. */
  links: Record<string, string | undefined>;
  children: ReactNode;
}

export function LivePage({ title, about, links, children }: LivePageProps): ReactNode {
  return (
    <>
      <div className="spread">
        <PageHeading title={title}>{about}</PageHeading>
        <div className="cluster tight">
          <OutsideLinks links={links} />
        </div>
      </div>
      {children}
    </>
  );
}
