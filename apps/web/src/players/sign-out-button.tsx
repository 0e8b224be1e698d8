'use client';

import { useState, type ReactNode } from 'react';
import type { Problem } from '@/problems/problem';
import { ProblemNotice } from '@/problems/problem-notice';
import { callWeb } from '@/requests/call-web';

export function SignOutButton(): ReactNode {
  const [problem, setProblem] = useState<Problem>();

  async function signOut(): Promise<void> {
    const outcome = await callWeb('/api/session', { method: 'DELETE' });
    if (outcome.ok) location.reload();
    else setProblem(outcome.problem);
  }

  return (
    <>
      <button type="button" className="button" onClick={() => void signOut()}>
        Sign out
      </button>
      {problem && <ProblemNotice problem={problem} />}
    </>
  );
}
