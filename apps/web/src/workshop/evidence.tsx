import type { LabResult, SideResult } from '@spanlab/labs/protocol';
import { useMemo, type ReactNode } from 'react';
import { FindingList } from '@/workshop/findings/finding-list';
import { useSpansAtFault } from '@/workshop/findings/use-spans-at-fault';
import { countOf, formatDuration } from '@/formats/figures';
import { Empty } from '@/shell/placeholders';
import { Legend } from '@/workshop/waterfall/legend';
import { RowDetails } from '@/workshop/waterfall/row-details';
import { useOutline, type Outline } from '@/workshop/waterfall/use-outline';
import { Waterfall } from '@/workshop/waterfall/waterfall';
import { SIDES } from './sides';
import { Verdicts } from './verdicts';

interface SideProps extends Pick<(typeof SIDES)[number], 'variant' | 'label'> {
  side: SideResult;
  /** The rules that the lab is about. A busy machine can add findings of others, which come last. */
  rules: string[];
  outline: Outline;
  /** What the width of both waterfalls stands for. */
  durationMs: number;
}

function Side({
  variant,
  label,
  side: { sample, findings, verdicts },
  rules,
  outline,
  durationMs,
}: SideProps): ReactNode {
  const { tree } = outline;
  const symptoms = useMemo(() => findings.filter(({ rule }) => rules.includes(rule)), [findings, rules]);
  const atFault = useSpansAtFault(sample.spans, symptoms);
  const drawn = sample.spans.length > 0;
  return (
    <section className={`side card stack ${variant}`} aria-label={`${label} side`}>
      <div className="spread">
        <h2>
          {label}{' '}
          {drawn && (
            <span className="muted">
              {countOf(tree.nodes.length, 'span')} in {formatDuration(tree.durationMs)}
            </span>
          )}
          {[...new Set(symptoms.map(({ rule }) => rule))].map((rule) => (
            <span key={rule} className="tag warning">
              {rule}
            </span>
          ))}
        </h2>
        {sample.stored && sample.traceId && <a href={`/traces/${sample.traceId}`}>Open the trace</a>}
      </div>
      {drawn ? (
        <Waterfall
          label={`Spans of the ${variant} side`}
          outline={outline}
          scale={{ startMs: tree.startMs, durationMs }}
          traceId={sample.traceId ?? tree.roots[0]?.span.traceId}
          atFault={atFault}
          ticks={4}
        />
      ) : (
        <Empty title="No spans to draw">This side left no trace to show.</Empty>
      )}
      <RowDetails outline={outline} />
      {findings.length > 0 ? (
        <FindingList
          findings={[...new Set([...symptoms, ...findings])]}
          drawn={atFault}
          onShow={outline.reveal}
        />
      ) : (
        <p className="muted">The doctor has no findings.</p>
      )}
      <h3>What this side must show</h3>
      <Verdicts verdicts={verdicts} />
    </section>
  );
}

export function Evidence({ result, rules }: { result: LabResult; rules: string[] }): ReactNode {
  const outlines = {
    broken: useOutline(result.broken.sample.spans),
    fixed: useOutline(result.fixed.sample.spans),
  };
  const durationMs = Math.max(outlines.broken.tree.durationMs, outlines.fixed.tree.durationMs);
  return (
    <>
      {durationMs > 0 && (
        <div className="spread">
          <p className="muted small">One request from each side, on one time scale.</p>
          <Legend spans={[...result.broken.sample.spans, ...result.fixed.sample.spans]} />
        </div>
      )}
      <div className="columns">
        {SIDES.map(({ variant, label }) => (
          <Side
            key={variant}
            variant={variant}
            label={label}
            side={result[variant]}
            rules={rules}
            outline={outlines[variant]}
            durationMs={durationMs}
          />
        ))}
      </div>
    </>
  );
}
