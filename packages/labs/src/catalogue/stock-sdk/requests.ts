import type { Copy } from '../../copies/copy.js';
import type { LabContext } from '../../lab.js';

/** A busy server accepts new connections slowly, and a request that timed out would read as another answer. */
export const PATIENT_LOAD = { timeoutSeconds: 240 };

export interface Reply {
  /** From `Server-Timing`. A process that does not trace sends none. */
  traceId?: string;
  /** What the user got, without the trace id that a problem carries. */
  answer: { status: number; body: Record<string, unknown> };
}

/** One call to a copy: a POST when there is a body. */
export async function ask({ signal }: LabContext, copy: Copy, path: string, json?: object): Promise<Reply> {
  const post = {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify(json),
  };
  const response = await fetch(copy.url + path, { signal, ...(json && post) });
  const { traceId, ...body } = (await response.json()) as Record<string, unknown>;
  return {
    traceId: /desc="00-(\w{32})-/.exec(response.headers.get('server-timing') ?? '')?.[1],
    answer: { status: response.status, body },
  };
}

/** Puts this copy of partners, and no other, into an incident drill for the rest of its life. */
export async function startDrill(
  context: LabContext,
  copy: Copy,
  drill: { mode: 'fail' } | { mode: 'slow'; delayMs: number },
): Promise<void> {
  const { answer } = await ask(context, copy, '/drill', { ...drill, seconds: 600 });
  if (answer.status !== 201) throw new Error(`The copy of partners answered ${answer.status} to a drill.`);
}
