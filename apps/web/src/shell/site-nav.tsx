'use client';

import { usePathname } from 'next/navigation';
import type { ReactNode } from 'react';
import { linkWith } from '@/workshop/variants/selection';
import { useSelection } from '@/workshop/variants/use-selection';

const SECTIONS = [
  { path: '/shop', label: 'Shop', pattern: /^\/(shop|items)/, hasVariants: true },
  { path: '/leaderboard', label: 'Leaderboard', pattern: /^\/leaderboard/, hasVariants: true },
  { path: '/labs', label: 'Labs', pattern: /^\/labs/ },
  { path: '/incident', label: 'Incident', pattern: /^\/incident/ },
  { path: '/traces', label: 'Traces', pattern: /^\/traces/ },
  { path: '/metrics', label: 'Metrics', pattern: /^\/metrics/ },
  { path: '/logs', label: 'Logs', pattern: /^\/logs/ },
  { path: '/errors', label: 'Errors', pattern: /^\/errors/ },
  { path: '/map', label: 'Map', pattern: /^\/map/ },
  { path: '/alerts', label: 'Alerts', pattern: /^\/alerts/ },
];

// Links are plain anchors throughout. Each view is then one request with one trace,
// and no prefetch runs a broken page that nobody opened.
export function SiteNav({ username }: { username?: string }): ReactNode {
  const current = usePathname();
  const selection = useSelection();
  return (
    <>
      <a className="brand" href={linkWith(selection, '/')}>
        <img src="/icon.svg" alt="" width={28} height={28} />
        Spanlab
      </a>
      <nav className="sections" aria-label="Main">
        {SECTIONS.map(({ path, label, pattern, hasVariants }) => (
          <a
            key={path}
            href={hasVariants ? linkWith(selection, path) : path}
            aria-current={pattern.test(current) ? 'page' : undefined}
          >
            {label}
          </a>
        ))}
      </nav>
      <a className="button player-link" href={linkWith(selection, '/players')}>
        <bdi>{username ?? 'Pick a player'}</bdi>
      </a>
    </>
  );
}
