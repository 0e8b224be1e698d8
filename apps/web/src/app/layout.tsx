import type { Metadata } from 'next';
import { cookies } from 'next/headers';
import type { ReactNode } from 'react';
import { currentPlayer } from '@/players/session';
import { SiteNav } from '@/shell/site-nav';
import { ThemeToggle } from '@/shell/theme-toggle';
import { takesBrowserSpans } from '@/telemetry/browser-spans';
import '@/shell/theme.css';
import '@/shell/lists.css';
import '@/shell/elements.css';
import '@/shell/shell.css';

export const dynamic = 'force-dynamic';

export const metadata: Metadata = {
  title: { default: 'Spanlab', template: '%s · Spanlab' },
  description: 'A small game marketplace with real performance bugs, each beside its fix.',
};

export default async function RootLayout({ children }: { children: ReactNode }): Promise<ReactNode> {
  const theme = (await cookies()).get('spanlab_theme')?.value;
  const player = await currentPlayer();
  return (
    <html
      lang="en"
      data-theme={theme === 'light' || theme === 'dark' ? theme : undefined}
      data-browser-spans={takesBrowserSpans() ? undefined : 'off'}
    >
      <body>
        <a className="skip button primary" href="#content">
          Skip to content
        </a>
        <header className="masthead">
          <div className="frame">
            <SiteNav username={player?.username} />
            <ThemeToggle />
          </div>
        </header>
        {children}
      </body>
    </html>
  );
}
