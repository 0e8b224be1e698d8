/** The first column is aligned left, and the others as given. */
export function table(columns: string[], rows: string[], alignment: '---' | '---:' = '---'): string {
  return [row(columns), row(columns.map((_, at) => (at === 0 ? '---' : alignment))), ...rows].join('\n');
}

export function row(cells: string[]): string {
  return `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
}

/** Plain text stays plain, and what is between backticks stays code. */
export function escape(text: string): string {
  return text
    .replace(/\s+/g, ' ')
    .replace(/`[^`]*`|[\\*_<[\]#$]/g, (match) => (match.length > 1 ? match : `\\${match}`));
}
