'use client';

import { useState, type ReactNode } from 'react';
import { formatCents, formatDuration } from '@/formats/figures';
import { ProblemNotice } from '@/problems/problem-notice';
import { callWeb } from '@/requests/call-web';
import { tracedAction, type Timed } from '@/requests/traced-action';
import { Skeleton } from '@/shell/placeholders';
import { linkWith } from '@/workshop/variants/selection';
import { useSelection } from '@/workshop/variants/use-selection';

interface Quotes {
  currency: string;
  quotes: { vendor: string; priceCents: number }[];
  fees: { kind: string; cents: number }[];
}

function QuoteList({ outcome, durationMs, traceId }: Timed<Quotes>): ReactNode {
  if (!outcome.ok) return <ProblemNotice problem={outcome.problem} />;
  const { currency, quotes, fees } = outcome.value;
  return (
    <>
      <dl className="stats" aria-label="Prices at other vendors">
        {quotes
          .toSorted((a, b) => a.priceCents - b.priceCents)
          .map(({ vendor, priceCents }) => (
            <div key={vendor}>
              <dt>{vendor}</dt>
              <dd>{formatCents(priceCents, currency)}</dd>
            </div>
          ))}
      </dl>
      <p className="muted">
        Fees: {fees.map(({ kind, cents }) => `${kind} ${formatCents(cents, currency)}`).join(', ')}.
      </p>
      <p role="status">
        Took <strong>{formatDuration(Math.round(durationMs))}</strong>, with the partners’ simulated delay.{' '}
        {traceId && <a href={`/traces/${traceId}`}>See the trace of these quotes</a>}
      </p>
    </>
  );
}

// On a click and in a trace of its own, so that the partners stay out of the page's time.
export function PriceComparison({ productId }: { productId: number }): ReactNode {
  const selection = useSelection();
  const [result, setResult] = useState<Timed<Quotes> | 'loading'>();

  async function compare(): Promise<void> {
    if (result === 'loading') return;
    setResult('loading');
    const path = linkWith(selection, '/api/quotes', { productId: String(productId) });
    setResult(await tracedAction('compare prices', (tracing) => callWeb<Quotes>(path, tracing)));
  }

  return (
    <section className="card stack">
      <div className="spread">
        <h2>What other vendors ask</h2>
        <button
          type="button"
          className="button"
          aria-disabled={result === 'loading'}
          onClick={() => void compare()}
        >
          Compare prices
        </button>
      </div>
      {result === 'loading' ? (
        <Skeleton label="Asking the vendors" count={3} />
      ) : (
        result && <QuoteList {...result} />
      )}
    </section>
  );
}
