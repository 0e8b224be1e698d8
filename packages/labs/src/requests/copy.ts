import type { Copy, LabContext } from '../lab.js';
import { send, type Sent } from './replies.js';

/** A busy server accepts new connections slowly, and a request that timed out would read as another answer. */
export const PATIENT_LOAD = { timeoutSeconds: 240 };

/** One call to a copy: a POST when there is a body. */
export function ask(context: LabContext, copy: Copy, path: string, body?: object): Promise<Sent> {
  return send(context, copy.url, { path, ...(body && { method: 'POST', body }) });
}

/** Puts this copy of partners, and no other, into an incident drill for the rest of its life. */
export async function startDrill(
  context: LabContext,
  copy: Copy,
  drill: { mode: 'fail' } | { mode: 'slow'; delayMs: number } | { mode: 'overload'; vendor: string },
): Promise<void> {
  const { answer } = await ask(context, copy, '/drill', { ...drill, seconds: 600 });
  if (answer.status !== 201) throw new Error(`The copy of partners answered ${answer.status} to a drill.`);
}
