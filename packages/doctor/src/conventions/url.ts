import type { Span } from '../model.js';
import { fact } from './attributes.js';

export interface Address {
  host: string;
  path: string;
  /** Without the question mark. */
  query: string;
}

const MAX_LENGTH = 4096;
const URL_PARTS = /^(?:[a-z][a-z0-9+.-]*:\/\/([^/?#]*))?([^?#]*)(?:\?([^#]*))?/i;

/** Where an HTTP span's request went, without any credentials. Parts that the span does not give are ''. */
export function addressOf(span: Span): Address {
  const url = fact(span, 'url') || fact(span, 'target');
  const [, authority, path = '', query] = URL_PARTS.exec(url.slice(0, MAX_LENGTH)) ?? [];
  return {
    host: authority ? authority.slice(authority.lastIndexOf('@') + 1) : fact(span, 'host'),
    path: path || (authority ? '/' : ''),
    query: query ?? fact(span, 'query').slice(0, MAX_LENGTH).replace(/^\?/, ''),
  };
}
