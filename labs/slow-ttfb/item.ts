/** The page's facts, which it carries as JSON in an attribute. Chunks can split an emoji, so only ASCII counts. */
export function itemIn({ body }: { body: string }): Record<string, unknown> | undefined {
  const json = / data-item="([^"]+)"/.exec(body)?.[1];
  return json && JSON.parse(json.replace(/\P{ASCII}/gu, '').replaceAll('&quot;', '"'));
}
