import type { IncidentVerdict } from '@spanlab/labs/protocol';
import { useState, type ReactNode } from 'react';
import type { Problem } from '@/problems/problem';
import { ProblemNotice } from '@/problems/problem-notice';
import { callWeb } from '@/requests/call-web';
import { useBoard } from './board';

function Options({ name, legend, options }: { name: string; legend: string; options: string[] }): ReactNode {
  return (
    <fieldset className="incident-options" name={name}>
      <legend>{legend}</legend>
      {options.map((option) => (
        <label key={option} className="check">
          <input type="radio" name={name} value={option} required />
          {option}
        </label>
      ))}
    </fieldset>
  );
}

export function AnswerForm({
  id,
  onVerdict,
}: {
  id: string;
  onVerdict: (verdict: IncidentVerdict) => void;
}): ReactNode {
  const { services, causes } = useBoard().board;
  const [problem, setProblem] = useState<Problem>();

  async function send(answer?: object): Promise<void> {
    const outcome = await callWeb<IncidentVerdict>('/api/workshop/incident/answers', {
      method: 'POST',
      body: { id, answer },
    });
    setProblem(outcome.ok ? undefined : outcome.problem);
    if (outcome.ok) onVerdict(outcome.value);
  }

  return (
    <form
      className="stack"
      onSubmit={(event) => {
        event.preventDefault();
        void send(Object.fromEntries(new FormData(event.currentTarget)));
      }}
    >
      <Options name="service" legend="Which service has the mistake?" options={services} />
      <Options name="cause" legend="What is the cause?" options={causes} />
      <div className="cluster">
        <button type="submit" className="button primary">
          Give my answer
        </button>
        <button type="button" className="button" onClick={() => void send()}>
          Give up, and show the answer
        </button>
      </div>
      {problem && <ProblemNotice problem={problem} />}
    </form>
  );
}
