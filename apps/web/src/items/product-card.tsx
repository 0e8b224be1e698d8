import type { ReactNode } from 'react';
import { formatCents } from '@/formats/figures';
import { BuyButton } from '@/orders/buy-button';
import { linkWith, type Selection } from '@/workshop/variants/selection';
import { gradeOf, type Product } from './product';

interface ProductCardProps {
  product: Product;
  selection: Selection;
  signedIn: boolean;
}

export function ProductCard({ product, selection, signedIn }: ProductCardProps): ReactNode {
  const grade = gradeOf(product.rarity);
  return (
    <li className="product card" data-grade={grade}>
      <div className="art" aria-hidden="true">
        {product.emoji}
      </div>
      <h2>
        <a href={linkWith(selection, `/items/${product.id}`)}>{product.name}</a>
      </h2>
      <p className="grade">
        {grade} · +{product.rarity} wealth
      </p>
      <div className="spread">
        <strong className="price">{formatCents(product.priceCents)}</strong>
        <BuyButton productId={product.id} productName={product.name} signedIn={signedIn} />
      </div>
    </li>
  );
}
