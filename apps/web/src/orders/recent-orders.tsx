import type { ReactNode } from 'react';
import { formatCents } from '@/formats/figures';
import { LoadFailure } from '@/problems/problem-notice';
import { callGateway } from '@/requests/call-service';
import type { Caller } from '@/requests/caller';
import { Empty } from '@/shell/placeholders';
import { linkWith } from '@/workshop/variants/selection';
import type { Order } from './order';

const TONES = { pending: 'warning', delivered: 'good', failed: 'bad' };

export async function RecentOrders({ caller }: { caller: Caller }): Promise<ReactNode> {
  const found = await callGateway<{ orders: Order[] }>(caller, '/orders?limit=5');
  if (!found.ok && found.problem.status === 401) {
    return (
      <Empty title="Your session has ended">
        <a href={linkWith(caller.selection, '/players')}>Pick your player again</a> to see your orders.
      </Empty>
    );
  }
  if (!found.ok) return <LoadFailure problem={found.problem} />;
  if (found.value.orders.length === 0) {
    return (
      <Empty title="No orders yet">
        Find something rare in <a href={linkWith(caller.selection, '/shop')}>the shop</a>.
      </Empty>
    );
  }
  return (
    <table aria-label="Your latest orders">
      <thead>
        <tr>
          <th scope="col">Latest orders</th>
          <th scope="col">Status</th>
          <th scope="col" className="number">
            Paid
          </th>
        </tr>
      </thead>
      <tbody>
        {found.value.orders.map(({ id, productId, productName, status, totalCents }) => (
          <tr key={id}>
            <th scope="row">
              <a href={linkWith(caller.selection, `/items/${productId}`)}>{productName}</a>
            </th>
            <td>
              <span className={`tag ${TONES[status]}`}>{status}</span>
            </td>
            <td className="number">{formatCents(totalCents)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
