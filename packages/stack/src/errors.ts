/** A failure that the user can mend. Its message says how, so it is shown without a stack trace. */
export class StackError extends Error {
  override name = 'StackError';
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
