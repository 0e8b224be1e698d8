import { defineConfig } from 'prisma/config';

// `prisma migrate dev` downloads Prisma's schema engine. Generating the client needs none, so the build names a dummy.
export default defineConfig({
  schema: 'prisma/schema.prisma',
  // Generating the client needs no database, so the URL may be absent.
  datasource: { url: process.env.DATABASE_URL ?? 'postgresql://127.0.0.1/unset' },
});
