import { settings } from '@/settings';

const LOOPBACK = /^(127\.|\[?::1\]?$|localhost$)/;

/** A browser's spans are whatever its user says, so a stack that strangers can reach takes none unless told to. */
export function takesBrowserSpans(): boolean {
  const { SPANLAB_BIND, BROWSER_SPANS } = settings();
  return BROWSER_SPANS === 'anyone' || LOOPBACK.test(SPANLAB_BIND);
}
