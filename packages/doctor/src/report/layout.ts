export type Tone = 'red' | 'yellow' | 'cyan' | 'green' | 'bold' | 'dim';

export interface Layout {
  /** Columns. */
  width: number;
  paint(tone: Tone, text: string): string;
}

export const PLAIN: Layout = { width: 100, paint: (_tone, text) => text };

/** Breaks at spaces. The first line starts with `lead`, and the others are indented as far. */
export function wrap(lead: string, text: string, width: number): string[] {
  const lines: string[] = [];
  let line = '';
  for (const word of text.split(' ')) {
    if (line && lead.length + line.length + word.length >= width) {
      lines.push(line);
      line = word;
    } else {
      line += line ? ` ${word}` : word;
    }
  }
  return [...lines, line].map((it, index) => (index === 0 ? lead : ' '.repeat(lead.length)) + it);
}
