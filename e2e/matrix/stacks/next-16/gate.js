export function gate({ nextUrl }) {
  if (nextUrl.searchParams.has('break')) throw new RangeError('no gate');
  if (nextUrl.pathname.includes('/private/') || nextUrl.searchParams.has('refuse'))
    return new Response(null, { status: 401 });
}
