'use client';

import { createContext, useRef, useState, type ReactNode } from 'react';
import { callWeb } from '@/requests/call-web';
import { tracedAction, type Timed } from '@/requests/traced-action';
import { linkWith } from '@/workshop/variants/selection';
import { useSelection } from '@/workshop/variants/use-selection';
import type { OrderProgress } from './order';
import { PurchasePanel } from './purchase-panel';

export interface Wish {
  productId: number;
  productName: string;
  coupon?: string;
}

interface Purchases {
  buy: (wish: Wish) => void;
  paying: boolean;
}

export const PurchaseContext = createContext<Purchases>({ buy: () => {}, paying: false });

// crypto.randomUUID is missing on plain HTTP, which is how a room reaches a shared stack.
function newKey(): string {
  return Array.from(crypto.getRandomValues(new Uint32Array(4)), (word) => word.toString(36)).join('-');
}

export function PurchaseProvider({ children }: { children: ReactNode }): ReactNode {
  const selection = useSelection();
  const [purchase, setPurchase] = useState<{ wish: Wish; placed?: Timed<OrderProgress> }>();
  // A purchase with no clear answer may have been stored. Asking again under its key cannot buy twice.
  const unsettledKeys = useRef(new Map<string, string>());
  const paying = purchase !== undefined && purchase.placed === undefined;

  async function buy(wish: Wish): Promise<void> {
    if (paying) return;
    setPurchase({ wish });
    const body = { productId: wish.productId, coupon: wish.coupon };
    const identity = JSON.stringify(body);
    const key = unsettledKeys.current.get(identity) ?? newKey();
    unsettledKeys.current.set(identity, key);
    const placed = await tracedAction('purchase', ({ headers, onResponse }) =>
      callWeb<OrderProgress>(linkWith(selection, '/api/orders'), {
        method: 'POST',
        body,
        headers: { ...headers, 'idempotency-key': key },
        onResponse,
      }),
    );
    if (placed.outcome.ok) unsettledKeys.current.delete(identity);
    setPurchase({ wish, placed });
  }

  return (
    <PurchaseContext value={{ buy: (wish) => void buy(wish), paying }}>
      {children}
      <div className="purchase-corner" aria-live="polite">
        {purchase && (
          <PurchasePanel
            productName={purchase.wish.productName}
            placed={purchase.placed}
            onRetry={() => void buy(purchase.wish)}
            onClose={() => setPurchase(undefined)}
          />
        )}
      </div>
    </PurchaseContext>
  );
}
