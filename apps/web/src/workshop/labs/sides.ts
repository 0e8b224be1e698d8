import type { Variant } from '@spanlab/labs/protocol';

export const SIDES: { variant: Variant; label: string }[] = [
  { variant: 'broken', label: 'Broken' },
  { variant: 'fixed', label: 'Fixed' },
];
