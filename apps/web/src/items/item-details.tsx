import type { ReactNode } from 'react';
import { LoadFailure } from '@/problems/problem-notice';
import type { ItemPage } from './lookups';
import type { Product } from './product';

export async function ItemDetails({
  product,
  details,
}: { product: Product } & Pick<ItemPage, 'details'>): Promise<ReactNode> {
  const { image, locale, tags } = await details;
  if (!image.ok) return <LoadFailure problem={image.problem} />;
  if (!locale.ok) return <LoadFailure problem={locale.problem} />;
  if (!tags.ok) return <LoadFailure problem={tags.problem} />;
  // The same facts as data, for programs that read the page.
  const answer = JSON.stringify({ product, image: image.value, locale: locale.value, tags: tags.value });
  return (
    <dl className="facts" data-item={answer}>
      <dt>Artwork</dt>
      <dd>{image.value.available ? `${image.value.width} × ${image.value.height} pixels` : 'None'}</dd>
      <dt>Your region</dt>
      <dd>
        {locale.value.code}, {locale.value.currency}
      </dd>
      <dt>Tags</dt>
      <dd className="cluster tight">
        {[...new Set([...product.tags, ...tags.value.tags])].map((tag) => (
          <span key={tag} className="tag">
            {tag}
          </span>
        ))}
      </dd>
    </dl>
  );
}
