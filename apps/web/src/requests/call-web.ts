import { outcomeOf, type Outcome } from '@/problems/problem';

interface Call {
  method?: 'POST' | 'DELETE';
  body?: unknown;
  headers?: Record<string, string>;
  onResponse?: (response: Response) => void;
}

/** The browser's only way out: it talks to web's origin and to no other service. */
export async function callWeb<T>(
  path: string,
  { body, onResponse, ...call }: Call = {},
): Promise<Outcome<T>> {
  try {
    const response = await fetch(path, {
      ...call,
      headers: body === undefined ? call.headers : { ...call.headers, 'content-type': 'application/json' },
      body: body === undefined ? undefined : JSON.stringify(body),
    });
    onResponse?.(response);
    return await outcomeOf<T>(response, 'web');
  } catch {
    const detail = 'The browser could not reach it. Check that Spanlab is running, then try again.';
    return { ok: false, problem: { status: 503, title: 'The web service is down', detail } };
  }
}
