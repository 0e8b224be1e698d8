import { cookies } from 'next/headers';
import { z } from 'zod';

export const TOKEN_COOKIE = 'spanlab_token';
// Only saves a call to show the name. The gateway decides what a visitor may do, from the token.
const PLAYER_COOKIE = 'spanlab_player';

const playerSchema = z.object({ id: z.guid(), username: z.string().max(128) });

export type Player = z.infer<typeof playerSchema>;

export interface Session {
  token: string;
  expiresAt: string;
  user: Player;
}

export async function currentPlayer(): Promise<Player | undefined> {
  const stored = (await cookies()).get(PLAYER_COOKIE)?.value;
  try {
    return stored ? playerSchema.parse(JSON.parse(stored)) : undefined;
  } catch {
    return undefined;
  }
}

export async function storeSession({ token, expiresAt, user }: Session): Promise<void> {
  const options = { httpOnly: true, sameSite: 'lax', expires: new Date(expiresAt) } as const;
  const jar = await cookies();
  jar.set(TOKEN_COOKIE, token, options);
  jar.set(PLAYER_COOKIE, JSON.stringify({ id: user.id, username: user.username }), options);
}

export async function forgetSession(): Promise<void> {
  const jar = await cookies();
  jar.delete(TOKEN_COOKIE);
  jar.delete(PLAYER_COOKIE);
}
