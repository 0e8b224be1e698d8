/** Findings become their rules, and a sample its trace id: spans and exhibits are for the lab's page. */
export function toJson(document: object): string {
  return JSON.stringify(document, (key, value) => {
    if (key === 'findings') return [...new Set((value as { rule: string }[]).map(({ rule }) => rule))];
    if (key === 'exhibit') return undefined;
    return key === 'sample' ? { traceId: value.traceId } : value;
  });
}
