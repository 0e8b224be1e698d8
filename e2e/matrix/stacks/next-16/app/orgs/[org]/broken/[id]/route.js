export async function GET() {
  await Promise.resolve();
  throw new RangeError('no stock');
}
