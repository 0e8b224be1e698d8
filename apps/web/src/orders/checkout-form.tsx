'use client';

import { use, type ReactNode } from 'react';
import { linkWith } from '@/workshop/variants/selection';
import { useSelection } from '@/workshop/variants/use-selection';
import { PurchaseContext, type Wish } from './purchase-provider';

export function CheckoutForm({ signedIn, ...wish }: Wish & { signedIn: boolean }): ReactNode {
  const { buy, paying } = use(PurchaseContext);
  const selection = useSelection();
  if (!signedIn) {
    return (
      <p>
        <a
          className="button primary large"
          href={linkWith(selection, '/players', { item: String(wish.productId) })}
        >
          Pick a player to buy
        </a>
      </p>
    );
  }
  return (
    <form
      className="field-row checkout"
      onSubmit={(event) => {
        event.preventDefault();
        buy({ ...wish, coupon: String(new FormData(event.currentTarget).get('coupon')).trim() || undefined });
      }}
    >
      <label>
        Coupon
        <input name="coupon" maxLength={32} placeholder="Optional: try WELCOME" autoComplete="off" />
      </label>
      <button className="button primary" aria-disabled={paying}>
        Buy now
      </button>
    </form>
  );
}
