import { randomBytes } from 'node:crypto';
import { buildTree, toOtlpJson, type Span, type SpanNode } from '@spanlab/doctor';
import { expect, vi } from 'vitest';

/** Waits until the trace passes `check` and is one tree, with no span whose parent is missing. */
export function wholeTrace(
  inspector: string,
  traceId: string,
  check: (nodes: SpanNode[]) => void,
): Promise<SpanNode[]> {
  return vi.waitFor(
    async () => {
      const response = await fetch(`${inspector}/api/traces/${traceId}`);
      const { roots, nodes } = buildTree((await response.json()).spans ?? []);
      expect(roots.map(({ span }) => [span.name, span.parentSpanId])).toEqual([
        [expect.any(String), undefined],
      ]);
      check(nodes);
      return nodes;
    },
    { timeout: 60_000, interval: 250 },
  );
}

/** The spans from the root down to this one. */
export function pathTo(node: SpanNode | undefined): Span[] {
  return node ? [...pathTo(node.parent), node.span] : [];
}

/** The services from the root down to this span, each once for each stay. */
export function hopsTo(node: SpanNode | undefined): string[] {
  return pathTo(node)
    .map(({ service }) => service)
    .filter((service, index, all) => service !== all[index - 1]);
}

export function mongoQuery(nodes: SpanNode[]): SpanNode | undefined {
  return nodes.findLast(({ span }) => span.attributes['db.system.name'] === 'mongodb');
}

/** Makes up a trace, for the shapes and texts that the marketplace never produces. */
export class MadeUpTrace {
  readonly id = randomBytes(16).toString('hex');
  /** Old enough that the page takes it as complete. */
  readonly startMs = Date.now() - 60_000;
  private readonly spans: Span[] = [];
  private readonly resource = { 'service.name': 'warehouse' };

  /** Returns the span's id. Times run from the start of the trace. */
  add(name: string, atMs: number, durationMs: number, more: Partial<Span> = {}): string {
    const spanId = randomBytes(8).toString('hex');
    const blank = { kind: 'internal', status: 'unset', attributes: {}, scope: '' } as const;
    const origin = { traceId: this.id, service: 'warehouse', resource: this.resource };
    this.spans.push({
      ...blank,
      ...origin,
      events: [],
      links: [],
      spanId,
      name,
      startMs: this.startMs + atMs,
      durationMs,
      ...more,
    });
    return spanId;
  }

  async send(inspector: string): Promise<void> {
    for (let from = 0; from < this.spans.length; from += 1000) {
      await post(`${inspector}/v1/traces`, toOtlpJson(this.spans.slice(from, from + 1000)));
    }
  }
}

export async function post(url: string, body: unknown): Promise<void> {
  const response = await fetch(url, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify(body),
  });
  expect(response.status, await response.text()).toBeLessThan(300);
}
