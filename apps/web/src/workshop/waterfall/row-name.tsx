import type { ReactNode } from 'react';
import { formatCount } from '@/formats/figures';
import type { Row } from './rows';
import { isSimulated } from '@/workshop/waterfall/simulated';

interface RowNameProps {
  row: Row;
  /** The trace that the waterfall is about. */
  traceId?: string;
  atFault: boolean;
}

export function RowName({ row: { node, repeats, isFold }, traceId, atFault }: RowNameProps): ReactNode {
  const { span, parent } = node;
  return (
    <>
      <bdi className="row-service">{span.service}</bdi>
      <bdi className="row-title" title={span.name}>
        {span.name}
      </bdi>
      {isFold && <strong className="row-count"> × {formatCount(repeats.length)}</strong>}
      {span.status === 'error' && <span className="tag bad">error</span>}
      {!parent && span.traceId !== traceId && <span className="tag bad">another trace</span>}
      {!parent && span.parentSpanId && <span className="tag">no parent</span>}
      {isSimulated(span) && <span className="tag">simulated</span>}
      {atFault && <span className="unseen">, named in a finding</span>}
    </>
  );
}
