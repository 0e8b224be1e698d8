import type { CSSProperties, ReactNode } from 'react';

// Red and amber are left to errors and findings.
const HUES: Record<string, number> = {
  'web-browser': 205,
  web: 255,
  gateway: 300,
  orders: 340,
  leaderboard: 165,
  partners: 120,
};

export function serviceStyle(service: string): CSSProperties {
  const hue = Object.hasOwn(HUES, service)
    ? HUES[service]
    : 120 + [...service].reduce((sum, letter) => (sum * 31 + letter.charCodeAt(0)) % 220, 0);
  return { '--service': `oklch(0.66 0.15 ${hue})` } as CSSProperties;
}

export function ServiceName({ service }: { service: string }): ReactNode {
  return (
    <bdi className="service" style={serviceStyle(service)}>
      {service}
    </bdi>
  );
}
