import type { CheckResult, LabDetail, SideResult } from '@spanlab/labs/protocol';
import type { ReactNode } from 'react';
import { ProblemNotice } from '@/problems/problem-notice';
import { countOf } from '@/formats/figures';
import { Sides } from './evidence/sides';
import { Stage, StartButton, Waiting } from './stage';
import type { LabRun } from './use-run';
import { Verdicts } from './verdicts';

function Grade({ result: { passes, verdicts, problem, output } }: { result: CheckResult }): ReactNode {
  const [met, unmet] = [verdicts.filter(({ met }) => met), verdicts.filter(({ met }) => !met)];
  return (
    <>
      {unmet.length > 0 && <Verdicts verdicts={unmet} />}
      {problem && <pre className="notice compiler">{problem}</pre>}
      {output && (
        <details open={!passes}>
          <summary>Your code printed</summary>
          <pre className="command compiler">{output.join('\n')}</pre>
        </details>
      )}
      {met.length > 0 && (
        <details>
          <summary>{countOf(met.length, 'condition')} met</summary>
          <Verdicts verdicts={met} />
        </details>
      )}
    </>
  );
}

interface ProofProps {
  lab: LabDetail;
  check: LabRun<CheckResult>;
  /** To draw the attendee's trace beside. */
  broken?: SideResult;
  hasPassed: boolean;
  onCheck: () => void;
}

export function Proof({ lab, check, broken, hasPassed, onCheck }: ProofProps): ReactNode {
  const { busy, run, problem } = check;
  const result = run?.result;
  const passes = result?.passes ?? (!busy && !problem && hasPassed ? lab.grade?.passes : undefined);
  const action = (
    <StartButton task={check} onClick={onCheck}>
      Check my fix
    </StartButton>
  );
  return (
    <Stage number={4} title="Prove" isDone={hasPassed} action={action}>
      <div role="status">
        {busy && <Waiting run={run} />}
        {passes !== undefined && (
          <p className={passes ? 'grade good' : 'grade bad'}>
            {passes ? 'Your fix passes.' : 'Not fixed yet.'}
          </p>
        )}
        {!busy && passes === undefined && (
          <p className="muted">
            Save the file, then check it. It runs in a separate process, and is graded by its behaviour. With
            Node on your machine, <code>npm run lab -- {lab.id} --watch</code> checks at each save.
          </p>
        )}
      </div>
      {problem && <ProblemNotice problem={problem} />}
      {result && <Grade result={result} />}
      {result?.edited && (
        <Sides
          key={run?.runId}
          measures={lab.measures}
          sides={[
            ...(broken ? [{ label: 'Broken', tone: 'broken', side: broken }] : []),
            { label: 'Yours', tone: result.passes ? 'fixed' : 'warning', side: result.edited },
          ]}
        />
      )}
    </Stage>
  );
}
