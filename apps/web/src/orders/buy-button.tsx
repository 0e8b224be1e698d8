'use client';

import { use, type ReactNode } from 'react';
import { linkWith } from '@/workshop/variants/selection';
import { useSelection } from '@/workshop/variants/use-selection';
import { PurchaseContext, type Wish } from './purchase-provider';

export function BuyButton({ signedIn, ...wish }: Wish & { signedIn: boolean }): ReactNode {
  const { buy, paying } = use(PurchaseContext);
  const selection = useSelection();
  const label = `Buy ${wish.productName}`;
  return signedIn ? (
    <button
      type="button"
      className="button primary"
      aria-label={label}
      aria-disabled={paying}
      onClick={() => buy(wish)}
    >
      Buy
    </button>
  ) : (
    <a
      className="button"
      aria-label={label}
      href={linkWith(selection, '/players', { item: String(wish.productId) })}
    >
      Buy
    </a>
  );
}
