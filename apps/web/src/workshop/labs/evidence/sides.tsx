import { buildTree } from '@spanlab/doctor/trace';
import type { LabDetail, SideResult } from '@spanlab/labs/protocol';
import { useMemo, type ReactNode } from 'react';
import { countOf, formatDuration } from '@/formats/figures';
import { Empty } from '@/shell/placeholders';
import { FindingList } from '@/workshop/findings/finding-list';
import { useSpansAtFault } from '@/workshop/findings/use-spans-at-fault';
import { Legend } from '@/workshop/waterfall/legend';
import { RowDetails } from '@/workshop/waterfall/row-details';
import { useOutline } from '@/workshop/waterfall/use-outline';
import { Waterfall } from '@/workshop/waterfall/waterfall';
import { Figures } from '../steps';
import { Verdicts } from '../verdicts';
import { ExhibitView } from './exhibit';

interface Shown {
  label: string;
  tone: string;
  side: SideResult;
}

interface SidesProps {
  sides: Shown[];
  /** Shows each side's figures. */
  measures?: LabDetail['measures'];
  /** Shows the doctor's findings, those of these rules first. A busy machine can add others. */
  rules?: string[];
}

interface SideProps extends Shown, Omit<SidesProps, 'sides'> {
  others: SideResult[];
  /** What the width of every waterfall stands for. */
  durationMs: number;
}

function Side({ label, tone, side, others, measures, rules, durationMs }: SideProps): ReactNode {
  const { sample, exhibit, findings, verdicts } = side;
  const outline = useOutline(sample.spans);
  const { tree } = outline;
  const symptoms = useMemo(() => findings.filter(({ rule }) => rules?.includes(rule)), [findings, rules]);
  const atFault = useSpansAtFault(sample.spans, symptoms);
  const size = `${countOf(tree.nodes.length, 'span')} in ${formatDuration(tree.durationMs)}`;
  const trace = sample.spans.length > 0 && (
    <div className="stack">
      <Waterfall
        label={`Spans: ${label}`}
        outline={outline}
        scale={{ startMs: tree.startMs, durationMs }}
        traceId={sample.traceId ?? tree.roots[0]?.span.traceId}
        atFault={atFault}
        ticks={4}
      />
      <RowDetails outline={outline} />
      <Legend spans={sample.spans} hasFindings={rules !== undefined} />
    </div>
  );
  return (
    <div className={`side card stack ${tone}`} role="group" aria-label={`${label}: evidence`}>
      <div className="spread">
        <h3>
          {label} {trace && !exhibit && <span className="muted">{size}</span>}
          {[...new Set(symptoms.map(({ rule }) => rule))].map((rule) => (
            <span key={rule} className="tag warning">
              {rule}
            </span>
          ))}
        </h3>
        {rules && sample.stored && sample.traceId && <a href={`/traces/${sample.traceId}`}>Open the trace</a>}
      </div>
      {measures && <Figures measures={measures} values={side.measures} />}
      {exhibit && <ExhibitView exhibit={exhibit} others={others.flatMap((other) => other.exhibit ?? [])} />}
      {exhibit && trace ? (
        <details open={sample.stored || 'withTrace' in exhibit}>
          <summary>One of its traces: {size}</summary>
          {trace}
        </details>
      ) : (
        trace || (!exhibit && <Empty title="No spans to draw">This version sent no spans.</Empty>)
      )}
      {rules && (
        <>
          {findings.length > 0 ? (
            <FindingList
              findings={[...new Set([...symptoms, ...findings])]}
              drawn={atFault}
              onShow={outline.reveal}
            />
          ) : (
            trace && <p className="muted">The doctor has no findings.</p>
          )}
          <h4>What this version must show</h4>
          <Verdicts verdicts={verdicts} />
        </>
      )}
    </div>
  );
}

/** The evidence of one side, or of two beside each other on one scale. */
export function Sides({ sides, ...shown }: SidesProps): ReactNode {
  const [first, second] = sides.map(({ side }) => side.sample.spans);
  const durationMs = useMemo(
    () => Math.max(...[first, second].map((spans) => buildTree(spans ?? []).durationMs)),
    [first, second],
  );
  const others = sides.map(({ side }) => side);
  return (
    <div className={sides.length > 1 ? 'columns' : undefined}>
      {sides.map((one) => (
        <Side key={one.label} {...one} {...shown} {...{ others, durationMs }} />
      ))}
    </div>
  );
}
