'use client';

import type { ReactNode } from 'react';
import { ProblemNotice } from '@/problems/problem-notice';
import { useSignIn } from './use-sign-in';

export function SignUpForm({ destination }: { destination: string }): ReactNode {
  const { signIn, busy, problem } = useSignIn(destination);
  return (
    <form
      className="stack"
      method="post"
      onSubmit={(event) => {
        event.preventDefault();
        const form = new FormData(event.currentTarget);
        void signIn({
          username: String(form.get('username')),
          password: String(form.get('password')) || undefined,
          signUp: { tier: String(form.get('tier')) },
        });
      }}
    >
      <label>
        Name
        <input name="username" required minLength={3} maxLength={32} autoComplete="username" />
      </label>
      <label>
        <span>
          Password <span className="muted">(without one, anyone may pick you)</span>
        </span>
        <input name="password" type="password" autoComplete="new-password" />
      </label>
      <label>
        Tier
        <select name="tier">
          <option value="free">Free</option>
          <option value="pro">Pro, with a higher rate limit</option>
        </select>
      </label>
      <button className="button primary" aria-disabled={busy}>
        Sign up
      </button>
      {problem && <ProblemNotice problem={problem} />}
    </form>
  );
}
