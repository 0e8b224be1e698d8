'use client';

import type { ReactNode } from 'react';

function toggleTheme(): void {
  const { dataset } = document.documentElement;
  const dark = dataset.theme ? dataset.theme === 'dark' : matchMedia('(prefers-color-scheme: dark)').matches;
  dataset.theme = dark ? 'light' : 'dark';
  // A cookie, so that the server renders the next page in the right theme and nothing flashes.
  document.cookie = `spanlab_theme=${dataset.theme}; path=/; max-age=31536000; samesite=lax`;
}

export function ThemeToggle(): ReactNode {
  return (
    <button
      type="button"
      className="button theme-toggle"
      aria-label="Switch light and dark"
      onClick={toggleTheme}
    >
      <svg viewBox="0 0 20 20" aria-hidden="true">
        <circle cx="10" cy="10" r="8" fill="none" stroke="currentColor" strokeWidth="2" />
        <path d="M10 2a8 8 0 0 1 0 16z" fill="currentColor" />
      </svg>
    </button>
  );
}
