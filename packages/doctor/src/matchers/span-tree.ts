import type { Span } from '../model.js';
import type { SpanNode } from '../trace/tree.js';

/** What a span must have. Whatever is left out may be anything. */
export interface SpanPattern {
  name?: string | RegExp;
  kind?: Span['kind'];
  status?: Span['status'];
  service?: string;
  /** Values may be asymmetric matchers, such as `expect.any(String)`. */
  attributes?: Record<string, unknown>;
  /** Each must match a direct child of its own, in any order. An empty list means no children. */
  children?: SpanPattern[];
}

export type Equals = (actual: unknown, expected: unknown) => boolean;

export function matches(node: SpanNode, pattern: SpanPattern, equals: Equals): boolean {
  const { span } = node;
  const { name, attributes = {}, children, ...plain } = pattern;
  return (
    (typeof name === 'object' ? span.name.search(name) !== -1 : name === undefined || name === span.name) &&
    Object.entries(plain).every(([key, value]) => value === undefined || span[key as keyof Span] === value) &&
    Object.entries(attributes).every(([key, value]) => equals(span.attributes[key], value)) &&
    (!children ||
      (children.length === 0 ? node.children.length === 0 : pairUp(node.children, children, equals)))
  );
}

/** A loose pattern gives up its child when a stricter one has no other. */
function pairUp(nodes: SpanNode[], patterns: SpanPattern[], equals: Equals): boolean {
  const taken = new Map<SpanNode, SpanPattern>();
  const place = (pattern: SpanPattern, tried: Set<SpanNode>): boolean =>
    nodes.some((node) => {
      if (tried.has(node) || !matches(node, pattern, equals)) return false;
      tried.add(node);
      const holder = taken.get(node);
      if (holder && !place(holder, tried)) return false;
      taken.set(node, pattern);
      return true;
    });
  return patterns.every((pattern) => place(pattern, new Set()));
}

export function describePattern(
  { name = '(any name)', children = [], ...rest }: SpanPattern,
  depth = 0,
): string[] {
  const details = Object.keys(rest).length > 0 ? ` ${JSON.stringify(rest)}` : '';
  return [
    `    ${' '.repeat(depth)}${name}${details}`,
    ...children.flatMap((child) => describePattern(child, depth + 1)),
  ];
}
