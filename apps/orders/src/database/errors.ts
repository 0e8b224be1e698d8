import { Prisma } from '../generated/client.js';

const hasCode = (error: unknown, code: string): boolean =>
  error instanceof Prisma.PrismaClientKnownRequestError && error.code === code;

export const isDuplicate = (error: unknown): boolean => hasCode(error, 'P2002');
export const isMissingParent = (error: unknown): boolean => hasCode(error, 'P2003');
export const isMissingRow = (error: unknown): boolean => hasCode(error, 'P2025');

// Prisma's codes for a lost server, a pool or transaction timeout and too many connections; Node's for a
// socket; and PostgreSQL's for a server that is starting or stopping.
const AWAY_CODE = /^(P100[128]|P1017|P2024|P2028|P2037|ECONN\w+|EPIPE|ENOTFOUND|EAI_AGAIN|ETIMEDOUT|57P0\d)$/;
// pg gives its own connection errors no code, and Prisma quotes the server's only in its message.
const AWAY_MESSAGE =
  /connection terminated|terminating connection|not queryable|timeout exceeded when trying to connect|database system is|reach database server|closed the connection/i;

export function outageOf(error: Error): string | undefined {
  const { code = '' } = error as NodeJS.ErrnoException;
  return AWAY_CODE.test(code) || AWAY_MESSAGE.test(error.message) ? 'postgresql' : undefined;
}
