/** Only the shape of an id. The lab server alone knows which labs exist. */
export const LAB_ID = /^[a-z][a-z\d-]{0,31}$/;

export interface Selection {
  variant?: 'broken' | 'fixed';
  /** Narrows "broken" to one lab. */
  lab?: string;
}

export function isBroken({ variant, lab }: Selection, labId: string): boolean {
  return variant === 'broken' && (lab === undefined || lab === labId);
}

export function baggageOf({ variant, lab }: Selection): Record<string, string> {
  return { ...(variant && { 'spanlab.variant': variant }), ...(lab && { 'spanlab.lab': lab }) };
}

/** A link that keeps the visitor on the side they chose. */
export function linkWith(
  { variant, lab }: Selection,
  path: string,
  query: Record<string, string> = {},
): string {
  const search = new URLSearchParams({
    ...query,
    ...(variant && { variant }),
    ...(lab && { lab }),
  }).toString();
  return search ? `${path}?${search}` : path;
}
