import { PrismaPg } from '@prisma/adapter-pg';
import generated from '@prisma/client';
import { withSpan } from '@spanlab/telemetry';

if (process.env.REGISTER) {
  const { PrismaInstrumentation, registerInstrumentations } = await import('@prisma/instrumentation');
  const ignoreSpanTypes = ['prisma:client:serialize'];
  registerInstrumentations({ instrumentations: [new PrismaInstrumentation({ ignoreSpanTypes })] });
}

const prisma = new generated.PrismaClient({
  adapter: new PrismaPg({ connectionString: process.env.DATABASE_URL }),
});
await prisma.$executeRaw`CREATE TABLE IF NOT EXISTS "Order" (id int PRIMARY KEY)`;
await prisma.order.deleteMany();
await withSpan('checkout', async () => {
  await prisma.order.findMany();
  await prisma.$transaction(async (tx) => tx.order.create({ data: { id: 1 } }));
});
await withSpan('again', () => prisma.order.create({ data: { id: 1 } }).catch(() => {}));
await prisma.$disconnect();
