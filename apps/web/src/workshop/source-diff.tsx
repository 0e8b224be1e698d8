import type { LabDetail } from '@spanlab/labs/protocol';
import { diffLines } from 'diff';
import type { ReactNode } from 'react';
import { parse } from 'sugar-high/core';
import * as typescript from 'sugar-high/lang/typescript';
import { SIDES } from './sides';

/** Both files whole, with the lines marked that only one of them has. */
export function SourceDiff({ sources }: Pick<LabDetail, 'sources'>): ReactNode {
  const changes = diffLines(sources.broken.text, sources.fixed.text);
  return (
    <div className="columns">
      {SIDES.map(({ variant, label }) => {
        const { path, text } = sources[variant];
        const Changed = variant === 'broken' ? 'del' : 'ins';
        const changed = changes
          .filter(({ added, removed }) => !(variant === 'broken' ? added : removed))
          .flatMap(({ count, added, removed }) => Array<boolean>(count).fill(added || removed));
        return (
          <figure key={variant} className={`source ${variant}`}>
            <figcaption>
              <strong>{label}</strong> {path}
            </figcaption>
            <pre>
              {parse(text.trimEnd(), typescript).lines.map(({ tokens }, index) => {
                const Line = changed[index] ? Changed : 'span';
                return (
                  <Line key={index}>
                    {tokens.map(({ type, value }, at) => (
                      <span key={at} data-token={type}>
                        {value}
                      </span>
                    ))}
                  </Line>
                );
              })}
            </pre>
          </figure>
        );
      })}
    </div>
  );
}
