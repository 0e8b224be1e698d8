import { NextResponse } from 'next/server';
import { checkItem } from '@/items/item-page';
import { visitOf } from '@/items/visit';
import { withCaller } from '@/requests/caller';

export const config = { matcher: ['/', '/players', '/shop', '/leaderboard', '/items/:id'] };

export const proxy = withCaller(async (caller, request) => {
  const itemId = /^\/items\/(.+)$/.exec(request.nextUrl.pathname)?.[1];
  const visit = itemId && visitOf(caller, itemId, request.headers);
  if (!visit) return NextResponse.next();
  return NextResponse.next({ request: { headers: await checkItem(visit, request.headers) } });
});
