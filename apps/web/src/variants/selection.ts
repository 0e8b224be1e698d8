/** The labs whose bug switches per request. A closed list, because the value becomes a metric label. */
export const LAB_IDS = [
  'n-plus-one',
  'slow-ttfb',
  'waterfall',
  'pool-exhaustion',
  'lost-context',
  'swallowed-error',
] as const;

type LabId = (typeof LAB_IDS)[number];

export interface Selection {
  variant?: 'broken' | 'fixed';
  /** Narrows "broken" to one lab. */
  lab?: LabId;
}

export function isBroken({ variant, lab }: Selection, labId: LabId): boolean {
  return variant === 'broken' && (lab === undefined || lab === labId);
}

export function baggageOf({ variant, lab }: Selection): Record<string, string> {
  return { ...(variant && { 'spanlab.variant': variant }), ...(lab && { 'spanlab.lab': lab }) };
}

/** A link that keeps the visitor on the side they chose. */
export function linkWith({ variant, lab }: Selection, path: string, query: Record<string, string> = {}): string {
  const search = new URLSearchParams({ ...query, ...(variant && { variant }), ...(lab && { lab }) }).toString();
  return search ? `${path}?${search}` : path;
}
