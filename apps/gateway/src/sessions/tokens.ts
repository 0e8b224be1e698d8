import { signInAgain, type Tier } from '@spanlab/service';
import { jwtVerify, SignJWT } from 'jose';
import { settings } from '../settings.js';

export interface Player {
  id: string;
  tier: Tier;
  /** Orders refuses the token once the player's own count is higher. */
  passwordVersion: number;
}

const LIFETIME_MS = 12 * 3_600_000;
// jose would import any other kind of key again for each token.
const key = await crypto.subtle.importKey(
  'raw',
  Buffer.from(settings.SESSION_SECRET),
  { name: 'HMAC', hash: 'SHA-256' },
  false,
  ['sign', 'verify'],
);

export async function issueToken({
  id,
  tier,
  passwordVersion,
}: Player): Promise<{ token: string; expiresAt: string }> {
  const expiry = new Date(Date.now() + LIFETIME_MS);
  const token = await new SignJWT({ tier, passwordVersion })
    .setProtectedHeader({ alg: 'HS256' })
    .setSubject(id)
    .setExpirationTime(expiry)
    .sign(key);
  return { token, expiresAt: expiry.toISOString() };
}

export async function readToken(authorization: string): Promise<Player> {
  const token = /^Bearer +(\S+)$/i.exec(authorization)?.[1] ?? '';
  try {
    const { payload } = await jwtVerify<{ sub: string; tier: Tier; passwordVersion?: number }>(token, key, {
      algorithms: ['HS256'],
    });
    // An earlier release's tokens carry no count, and every stored account began at 0.
    return { id: payload.sub, tier: payload.tier, passwordVersion: payload.passwordVersion ?? 0 };
  } catch {
    throw signInAgain();
  }
}
