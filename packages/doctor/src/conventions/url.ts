import type { Span } from '../model.js';
import { fact } from './attributes.js';

export interface Address {
  host: string;
  path: string;
  /** Without the question mark. */
  query: string;
}

const URL_PARTS = /^(?:[a-z][a-z0-9+.-]*:\/\/([^/?#]*))?([^?#]*)(?:\?([^#]*))?/i;

/** Where an HTTP span's request went, without any credentials. Parts that the span does not give are ''. */
export function addressOf(span: Span): Address {
  const [, authority, path = '', query] = URL_PARTS.exec(fact(span, 'url') || fact(span, 'target')) ?? [];
  return {
    host: authority ? authority.slice(authority.lastIndexOf('@') + 1) : fact(span, 'host'),
    path: path || (authority ? '/' : ''),
    query: query ?? fact(span, 'query').replace(/^\?/, ''),
  };
}
