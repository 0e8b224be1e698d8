import { useState } from 'react';
import type { Problem } from '@/problems/problem';
import { callWeb } from '@/requests/call-web';

interface Credentials {
  username: string;
  password?: string;
  signUp?: { tier: string };
}

interface SignIn {
  signIn: (credentials: Credentials) => Promise<void>;
  busy: boolean;
  problem?: Problem;
}

export function useSignIn(destination: string): SignIn {
  const [busy, setBusy] = useState(false);
  const [problem, setProblem] = useState<Problem>();

  async function signIn(credentials: Credentials): Promise<void> {
    if (busy) return;
    setBusy(true);
    setProblem(undefined);
    const outcome = await callWeb('/api/session', { method: 'POST', body: credentials });
    setBusy(false);
    if (outcome.ok) location.assign(destination);
    else setProblem(outcome.problem);
  }

  return { signIn, busy, problem };
}
