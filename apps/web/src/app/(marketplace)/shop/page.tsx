import type { Metadata } from 'next';
import { Suspense, type ReactNode } from 'react';
import type { Product } from '@/items/product';
import { ProductCard } from '@/items/product-card';
import { LoadFailure } from '@/problems/problem-notice';
import { callGateway } from '@/requests/call-service';
import { pageCaller } from '@/requests/caller';
import type { SearchParams } from '@/requests/input';
import { PageHeading } from '@/shell/page-heading';
import { Empty, Skeleton } from '@/shell/placeholders';

export const metadata: Metadata = { title: 'Shop' };

async function Shelves({ searchParams }: { searchParams: SearchParams }): Promise<ReactNode> {
  const caller = await pageCaller(searchParams);
  const found = await callGateway<{ products: Product[] }>(caller, '/products');
  if (!found.ok) return <LoadFailure problem={found.problem} />;
  if (found.value.products.length === 0)
    return <Empty title="The shelves are empty">Nothing is for sale.</Empty>;
  return (
    <ul className="shelves">
      {found.value.products.map((product) => (
        <ProductCard
          key={product.id}
          product={product}
          selection={caller.selection}
          signedIn={!!caller.token}
        />
      ))}
    </ul>
  );
}

export default function ShopPage({ searchParams }: { searchParams: SearchParams }): ReactNode {
  return (
    <>
      <PageHeading title="Shop">
        The rarer the item, the more wealth it brings. Prices are before 8% tax.
      </PageHeading>
      <Suspense fallback={<Skeleton label="Loading the shop" count={12} shape="cards" />}>
        <Shelves searchParams={searchParams} />
      </Suspense>
    </>
  );
}
