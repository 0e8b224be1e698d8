import type { Player } from '@/players/session';
import type { Outcome } from '@/problems/problem';
import { callGateway, callPartner } from '@/requests/call-service';
import type { Product } from './product';
import type { Visit } from './visit';

export type Image = Outcome<{ available: boolean; width: number; height: number }>;
type Locale = Outcome<{ code: string; currency: string }>;
type Tags = Outcome<{ tags: string[] }>;

export interface Details {
  image: Image;
  locale: Locale;
  tags: Tags;
}

/** What the proxy learned. It reaches the page as JSON in a request header. */
export interface Checked extends Partial<Details> {
  signedIn: boolean;
}

export interface ItemPage {
  product: Outcome<Product>;
  /** Given a promise, the page sends everything else first and streams the details in. */
  details: Details | Promise<Details>;
}

export async function checkSignIn({ caller }: Visit): Promise<boolean> {
  if (!caller.token) return false;
  const session = await callGateway<{ user: Player }>(caller, '/sessions/current');
  // Only a refusal signs the visitor out. An outage is for the purchase to report.
  return session.ok || session.problem.status !== 401;
}

export function findProduct({ caller, itemId }: Visit): Promise<Outcome<Product>> {
  return callGateway(caller, `/products/${itemId}`);
}

export function checkImage({ caller, itemId }: Visit): Promise<Image> {
  return callPartner(caller, `/images/${itemId}`);
}

export function findLocale({ caller, language }: Visit): Promise<Locale> {
  return callPartner(caller, `/locales/${language}`);
}

export function findTags({ caller, itemId }: Visit): Promise<Tags> {
  return callPartner(caller, `/tags/${itemId}`);
}
