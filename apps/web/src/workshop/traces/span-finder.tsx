import { useMemo, useState, type ReactNode } from 'react';
import { formatCount } from '@/formats/figures';
import type { Outline } from '@/workshop/waterfall/use-outline';
import { MAX_SEARCH_LENGTH } from '@/workshop/live/views';

/** The browser's own search cannot see rows that are folded or out of view. */
export function SpanFinder({ outline: { tree, reveal } }: { outline: Outline }): ReactNode {
  const [text, setText] = useState('');
  const [visited, setVisited] = useState(0);
  const matches = useMemo(() => {
    const needle = text.trim().toLowerCase();
    if (!needle) return undefined;
    return tree.nodes.filter(({ span }) =>
      [span.name, span.service, span.spanId, ...Object.values(span.attributes)]
        .join('\n')
        .toLowerCase()
        .includes(needle),
    );
  }, [tree, text]);

  function showNext(): void {
    if (!matches) return;
    const index = visited < matches.length ? visited : 0;
    const match = matches[index];
    if (!match) return;
    reveal(match.span.spanId);
    setVisited(index + 1);
  }

  return (
    <form
      className="span-finder"
      role="search"
      onSubmit={(event) => {
        event.preventDefault();
        showNext();
      }}
    >
      <output className="muted small">
        {matches && `${formatCount(visited)} of ${formatCount(matches.length)}`}
      </output>
      <input
        type="search"
        aria-label="Find a span"
        placeholder="Find a span"
        maxLength={MAX_SEARCH_LENGTH}
        value={text}
        onChange={({ target }) => {
          setText(target.value);
          setVisited(0);
        }}
      />
      <button className="button">Next</button>
    </form>
  );
}
