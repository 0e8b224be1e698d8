import type { Metadata } from 'next';
import { headers } from 'next/headers';
import { notFound } from 'next/navigation';
import { Suspense, type ReactNode } from 'react';
import { formatCents } from '@/formats/figures';
import { ItemDetails } from '@/items/item-details';
import { loadItem } from '@/items/item-page';
import { PriceComparison } from '@/items/price-comparison';
import { gradeOf } from '@/items/product';
import { visitOf } from '@/items/visit';
import { CheckoutForm } from '@/orders/checkout-form';
import { LoadFailure } from '@/problems/problem-notice';
import { pageCaller } from '@/requests/caller';
import type { SearchParams } from '@/requests/input';
import { PageHeading } from '@/shell/page-heading';
import { Skeleton } from '@/shell/placeholders';
import { linkWith } from '@/workshop/variants/selection';

export const metadata: Metadata = { title: 'Item' };

interface ItemPageProps {
  params: Promise<{ id: string }>;
  searchParams: SearchParams;
}

export default async function ItemPage({ params, searchParams }: ItemPageProps): Promise<ReactNode> {
  const caller = await pageCaller(searchParams);
  const visit = visitOf(caller, (await params).id, await headers()) ?? notFound();
  const { product: found, details, signedIn } = await loadItem(visit, await headers());
  if (!found.ok) {
    if (found.problem.status === 404 || found.problem.status === 400) notFound();
    return (
      <>
        <PageHeading title={`Item ${visit.itemId}`} />
        <LoadFailure problem={found.problem} />
      </>
    );
  }
  const product = found.value;
  const grade = gradeOf(product.rarity);
  return (
    <>
      <a className="back" href={linkWith(caller.selection, '/shop')}>
        Shop
      </a>
      <article className="item card" data-grade={grade}>
        <div className="art" aria-hidden="true">
          {product.emoji}
        </div>
        <div className="stack">
          <p className="grade">
            {grade} · +{product.rarity} wealth
          </p>
          <PageHeading title={product.name}>{product.description}</PageHeading>
          <p>
            <strong className="price">{formatCents(product.priceCents)}</strong>{' '}
            <span className="muted">plus 8% tax</span>
          </p>
          <CheckoutForm productId={product.id} productName={product.name} signedIn={signedIn} />
          <Suspense fallback={<Skeleton label="Loading the details" count={2} />}>
            <ItemDetails product={product} details={details} />
          </Suspense>
          <p className="muted small">
            Artwork, region and tags come from stand-in partners, whose delay is simulated.
          </p>
        </div>
      </article>
      <PriceComparison productId={product.id} />
    </>
  );
}
