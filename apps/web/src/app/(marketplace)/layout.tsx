import { currentTraceId } from '@spanlab/telemetry';
import type { ReactNode } from 'react';
import { PurchaseProvider } from '@/orders/purchase-provider';
import { PageTime } from '@/shell/page-time';
import { VariantSwitch } from '@/workshop/variants/variant-switch';
import '@fontsource/noto-emoji';
import '@/items/items.css';
import '@/orders/orders.css';
import '@/players/players.css';
import '@/ranking/ranking.css';
import '@/shell/home.css';

export default function MarketplaceLayout({ children }: { children: ReactNode }): ReactNode {
  return (
    <>
      <section className="request-bar" aria-label="This request">
        <div className="frame spread">
          <VariantSwitch />
          <PageTime traceId={currentTraceId()} />
        </div>
      </section>
      <main id="content" className="frame">
        <PurchaseProvider>{children}</PurchaseProvider>
      </main>
    </>
  );
}
