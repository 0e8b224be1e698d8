import type { ReactNode } from 'react';
import { formatCents, formatCount } from '@/formats/figures';
import type { Outcome } from '@/problems/problem';
import { pageOfRank, type Standing } from '@/ranking/ranking';
import { usePolling } from '@/requests/use-polling';
import { linkWith } from '@/workshop/variants/selection';
import { useSelection } from '@/workshop/variants/use-selection';
import type { OrderProgress } from './order';

function nextDelay(outcome: Outcome<OrderProgress>, attempt: number): number | null {
  const settled = outcome.ok ? outcome.value.order.status !== 'pending' : outcome.problem.status < 429;
  return settled ? null : Math.min(400 * 2 ** attempt, 5000);
}

function describeMove(before: Standing | null | undefined, after: Standing): string {
  const rank = `#${formatCount(after.rank)}`;
  if (before === null) return `You enter the leaderboard at ${rank}`;
  if (before === undefined) return `You are ${rank}`;
  if (before.rank === after.rank) return `Still ${rank}`;
  return `${after.rank < before.rank ? 'Up' : 'Down'} from #${formatCount(before.rank)} to ${rank}`;
}

export function DeliverySteps({ placed }: { placed: OrderProgress }): ReactNode {
  const selection = useSelection();
  const { value, problem } = usePolling<OrderProgress>(`/api/orders/${placed.order.id}`, nextDelay);
  const { status, totalCents, taxCents } = value?.order ?? placed.order;
  const after = value?.standing;
  return (
    <ol className="steps">
      <li data-state="done">
        Paid {formatCents(totalCents)} <span className="muted">with {formatCents(taxCents)} tax</span>
      </li>
      {status === 'pending' && (
        <li data-state="busy">Delivering… {problem && <span className="muted">{problem.title}</span>}</li>
      )}
      {status === 'failed' && <li data-state="failed">The delivery failed after its last retry</li>}
      {status === 'delivered' && <li data-state="done">Delivered</li>}
      {after && (
        <li data-state="done">
          <a href={linkWith(selection, '/leaderboard', { page: String(pageOfRank(after.rank)) })}>
            <strong>{describeMove(placed.standing, after)}</strong>
          </a>{' '}
          <span className="muted">with {formatCount(after.wealth_index)} wealth</span>
        </li>
      )}
    </ol>
  );
}
