import type { LabDetail, SourceFile } from '@spanlab/labs/protocol';
import { diffLines } from 'diff';
import type { ReactNode } from 'react';
import { parse } from 'sugar-high/core';
import * as typescript from 'sugar-high/lang/typescript';
import * as yaml from 'sugar-high/lang/yaml';

/** A lab's file fits on a screen or two. An edit may be of any length. */
const MOST_CHARACTERS = 20_000;
const textOf = ({ text }: SourceFile): string => text.slice(0, MOST_CHARACTERS);

interface SourceProps {
  file: SourceFile;
  label?: string;
  tone?: 'broken' | 'fixed';
  /** For each line, whether the other file lacks it. */
  changed?: boolean[];
}

export function Source({ file, label, tone, changed = [] }: SourceProps): ReactNode {
  const Changed = tone === 'broken' ? 'del' : 'ins';
  return (
    <figure className={`source ${tone ?? ''}`}>
      {label && (
        <figcaption>
          <strong>{label}</strong> {file.path}
        </figcaption>
      )}
      <pre>
        {parse(textOf(file).trimEnd(), file.path.endsWith('.yml') ? yaml : typescript).lines.map(
          ({ tokens }, index) => {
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
          },
        )}
        {file.text.length > MOST_CHARACTERS && <span>…</span>}
      </pre>
    </figure>
  );
}

/** Both files whole, with the lines marked that only one of them has. */
export function SourceDiff({
  sources: { broken, fixed, original = broken },
}: Pick<LabDetail, 'sources'>): ReactNode {
  const changes = diffLines(textOf(original), textOf(fixed));
  const linesWithout = (other: 'added' | 'removed'): boolean[] =>
    changes
      .filter((change) => !change[other])
      .flatMap(({ count, added, removed }) => Array<boolean>(count).fill(added || removed));
  return (
    <div className="columns">
      <Source file={original} label="Broken" tone="broken" changed={linesWithout('added')} />
      <Source file={fixed} label="Fixed" tone="fixed" changed={linesWithout('removed')} />
    </div>
  );
}
