import { counter } from '@spanlab/telemetry';

const STEPS = ['browse', 'view', 'checkout', 'purchase'] as const;

const funnel = counter('shop.funnel', {
  description: 'Requests at each step of a purchase',
  unit: '{request}',
});
for (const step of STEPS) funnel.add(0, { step });

export function countStep(step: (typeof STEPS)[number]): void {
  funnel.add(1, { step });
}
