/** Git and editors on Windows change a file's line ends and byte order mark. Neither is an edit. */
export function withPlainLineEnds(text: string): string {
  return text.replace(/^\uFEFF/, '').replaceAll('\r\n', '\n');
}
