import { type Copy, type Inspector, type LabContext, PATIENT_EXPORT } from '@spanlab/labs/kit';

export const VENDOR = 'cinder';
/** The market, three prices and five fees. */
export const USUAL_CALLS = 9;

/** Switches off the retry and the breaker of the shop's client, so that the lab's file has the only policy. */
export const BARE_CLIENT = { PARTNER_RETRIES: '0', PARTNER_BREAKER_FAILURES: '1000000' };

export function startGateway(context: LabContext, inspector: Inspector, partnersUrl: string): Promise<Copy> {
  return context.launch({
    app: 'gateway',
    inspector,
    standIn: context.sideFile,
    heapMb: 256,
    env: { ...PATIENT_EXPORT, ...BARE_CLIENT, PARTNERS_URL: partnersUrl, PARTNER_TIMEOUT_MS: '30000' },
  });
}

export const pathOfQuote = (n: number): string => `/quotes?productId=${1 + (n % 20)}`;
