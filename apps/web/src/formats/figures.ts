// A fixed locale keeps the server's HTML and the browser's render equal.
const counts = new Intl.NumberFormat('en-US', { maximumFractionDigits: 2 });
const threeDigits = new Intl.NumberFormat('en-US', { maximumSignificantDigits: 3 });

export function formatCount(count: number): string {
  return counts.format(count);
}

export function countOf(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`;
}

export function formatCents(cents: number, currency = 'USD'): string {
  return (cents / 100).toLocaleString('en-US', { style: 'currency', currency });
}

export function formatDuration(ms: number): string {
  if (ms === 0) return '0 ms';
  if (Math.abs(ms) < 0.1) return `${Math.round(ms * 1000)} µs`;
  if (Math.abs(ms) < 999.5) return `${threeDigits.format(ms)} ms`;
  return `${threeDigits.format(ms / 1000)} s`;
}
