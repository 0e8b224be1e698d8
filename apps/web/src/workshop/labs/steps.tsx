import type { LabDetail, Measures, StepResult } from '@spanlab/labs/protocol';
import type { ReactNode } from 'react';
import { formatMeasure } from './measures';
import { Verdicts } from './verdicts';

export function Figures({
  measures,
  values,
}: {
  measures: LabDetail['measures'];
  values: Measures;
}): ReactNode {
  return (
    <dl className="stats figures">
      {Object.entries(measures).map(([name, info]) => (
        <div key={name}>
          <dt>{info.label}</dt>
          <dd>{formatMeasure(values[name], info)}</dd>
        </div>
      ))}
    </dl>
  );
}

export function Steps({
  measures,
  steps,
}: {
  measures: LabDetail['measures'];
  steps: StepResult[];
}): ReactNode {
  return (
    <section className="card stack">
      <h2>Other versions, measured the same way</h2>
      {steps.map((step) => (
        <div key={step.id} className="lab-step stack">
          <div className="cluster">
            <h3>{step.label}</h3>
            {[...new Set(step.findings.map(({ rule }) => rule))].map((rule) => (
              <span key={rule} className="tag warning">
                {rule}
              </span>
            ))}
          </div>
          <Figures measures={measures} values={step.measures} />
          {step.verdicts.some(({ met }) => !met) && <Verdicts verdicts={step.verdicts} />}
        </div>
      ))}
    </section>
  );
}
