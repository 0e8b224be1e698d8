import type { IncidentBoard, LabSummary } from '@spanlab/labs/protocol';
import { useState, type ReactNode } from 'react';
import type { Problem } from '@/problems/problem';
import { ProblemNotice } from '@/problems/problem-notice';
import { callWeb } from '@/requests/call-web';
import { usePolling } from '@/requests/use-polling';
import { usePresenting } from '@/workshop/labs/progress';
import { Choice } from '@/workshop/live/controls';
import { useBoard } from './board';

const once = (): null => null;

/** Starts an incident, or ends the one that is under way. */
export function Controls({ isUnderWay }: { isUnderWay: boolean }): ReactNode {
  const { board, onBoard } = useBoard();
  const choosesFault = usePresenting() && !isUnderWay;
  const faults = usePolling<Pick<LabSummary, 'id'>[]>(
    choosesFault ? '/api/workshop/incident/faults' : null,
    once,
  ).value;
  const [fault, setFault] = useState('');
  const [key, setKey] = useState('');
  const [problem, setProblem] = useState<Problem>();

  async function submit(): Promise<void> {
    const body = { key: key.trim(), ...(choosesFault && fault && { fault }) };
    const outcome = await callWeb<IncidentBoard>(`/api/workshop/incident${isUnderWay ? '/end' : ''}`, {
      method: 'POST',
      body,
    });
    setProblem(outcome.ok ? undefined : outcome.problem);
    if (outcome.ok) onBoard(outcome.value);
  }

  return (
    <>
      <form
        className="field-row incident-controls"
        onSubmit={(event) => {
          event.preventDefault();
          void submit();
        }}
      >
        {choosesFault && (
          <Choice
            label="Fault"
            unset="At random"
            options={faults?.map(({ id }) => id) ?? []}
            value={fault}
            onChange={setFault}
          />
        )}
        {board.needsKey && (
          <label>
            The presenter’s lab key
            <input
              type="password"
              required
              maxLength={256}
              value={key}
              onChange={({ target }) => setKey(target.value)}
            />
          </label>
        )}
        <button type="submit" className={isUnderWay ? 'button' : 'button primary'}>
          {isUnderWay ? 'End it for everyone' : 'Start an incident'}
        </button>
      </form>
      {problem && <ProblemNotice problem={problem} />}
    </>
  );
}
