import type { LabDetail, LabResult, MeasureInfo } from '@spanlab/labs/protocol';
import type { ReactNode } from 'react';
import { isSimulated } from '@/workshop/waterfall/simulated';
import { differenceOf, formatMeasure } from './measures';
import { SIDES } from './sides';

function Headline({ name, info, result }: { name: string; info: MeasureInfo; result: LabResult }): ReactNode {
  const [broken, fixed] = SIDES.map(({ variant }) => result[variant].measures[name]);
  const difference = differenceOf(broken, fixed, info);
  const most = Math.max(broken ?? 0, fixed ?? 0) || 1;
  return (
    <div className="headline">
      <h2>{info.label}</h2>
      <strong className={difference?.improved ? 'good' : 'bad'}>{difference?.text ?? 'No difference'}</strong>
      {SIDES.map(({ variant, label }) => (
        <p key={variant} className={variant}>
          <span>{label}</span>
          <span className="meter">
            <span style={{ width: `${((result[variant].measures[name] ?? 0) / most) * 100}%` }} />
          </span>
          <strong className="number">{formatMeasure(result[variant].measures[name], info)}</strong>
        </p>
      ))}
    </div>
  );
}

export function Comparison({
  measures,
  result,
}: {
  measures: LabDetail['measures'];
  result: LabResult;
}): ReactNode {
  const { broken, fixed, holds, sameAnswer, editPasses } = result;
  const [first, ...others] = Object.entries(measures);
  return (
    <section className="card columns comparison" aria-label="Measured difference">
      {first && <Headline name={first[0]} info={first[1]} result={result} />}
      <div className="stack">
        {others.length > 0 && (
          <table aria-label="Other measures">
            <thead>
              <tr>
                <th scope="col">Also measured</th>
                {SIDES.map(({ label }) => (
                  <th key={label} scope="col" className="number">
                    {label}
                  </th>
                ))}
              </tr>
            </thead>
            <tbody>
              {others.map(([name, info]) => (
                <tr key={name}>
                  <th scope="row">{info.label}</th>
                  <td className="number">{formatMeasure(broken.measures[name], info)}</td>
                  <td className="number">{formatMeasure(fixed.measures[name], info)}</td>
                </tr>
              ))}
            </tbody>
          </table>
        )}
        <p className="cluster tight">
          <span className={holds ? 'tag good' : 'tag bad'}>
            {holds ? 'The bug reproduces, and the fix removes it' : 'The results were not as expected'}
          </span>
          {editPasses && <span className="tag good">Your fix passes</span>}
          <span className={sameAnswer ? 'tag good' : 'tag bad'}>
            {sameAnswer ? 'Both versions give the same answer' : 'The two versions gave different answers'}
          </span>
          {[broken, fixed].some(({ sample }) => sample.spans.some(isSimulated)) && (
            <span className="tag">Times include simulated partner delay</span>
          )}
        </p>
      </div>
    </section>
  );
}
