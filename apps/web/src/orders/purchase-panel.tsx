import { useEffect, useRef, type ReactNode } from 'react';
import { formatDuration } from '@/formats/figures';
import { ProblemNotice } from '@/problems/problem-notice';
import type { Timed } from '@/requests/traced-action';
import { linkWith } from '@/workshop/variants/selection';
import { useSelection } from '@/workshop/variants/use-selection';
import { DeliverySteps } from './delivery-steps';
import type { OrderProgress } from './order';

interface PurchasePanelProps {
  productName: string;
  placed?: Timed<OrderProgress>;
  onRetry: () => void;
  onClose: () => void;
}

export function PurchasePanel({ productName, placed, onRetry, onClose }: PurchasePanelProps): ReactNode {
  const selection = useSelection();
  const panel = useRef<HTMLElement>(null);
  const opener = useRef<Element>(null);

  // The panel is last in the page, so the keyboard is brought here, and back when it closes.
  useEffect(() => {
    if (placed) return;
    if (document.activeElement?.matches('button, input')) opener.current = document.activeElement;
    panel.current?.focus();
  }, [placed]);

  function close(): void {
    if (!placed) return;
    if (opener.current instanceof HTMLElement) opener.current.focus();
    onClose();
  }

  return (
    <section
      ref={panel}
      className="purchase card stack"
      aria-label="Your purchase"
      tabIndex={-1}
      onKeyDown={(event) => event.key === 'Escape' && close()}
    >
      <div className="spread">
        <h2>{productName}</h2>
        <button type="button" className="button" aria-disabled={!placed} onClick={close}>
          Close
        </button>
      </div>
      {!placed && (
        <ol className="steps">
          <li data-state="busy">Paying…</li>
        </ol>
      )}
      {placed?.outcome.ok === true && (
        <>
          <DeliverySteps placed={placed.outcome.value} />
          <p className="muted small">
            Checkout took {formatDuration(Math.round(placed.durationMs))}, with a simulated payment delay.{' '}
            {placed.traceId && <a href={`/traces/${placed.traceId}`}>See the trace of this purchase</a>}
          </p>
        </>
      )}
      {placed?.outcome.ok === false && (
        <ProblemNotice problem={placed.outcome.problem}>
          {placed.outcome.problem.status === 401 && (
            <a href={linkWith(selection, '/players')}>Pick a player</a>
          )}
          {placed.outcome.problem.status >= 429 && (
            <button type="button" className="button" onClick={onRetry}>
              Try again
            </button>
          )}
        </ProblemNotice>
      )}
    </section>
  );
}
