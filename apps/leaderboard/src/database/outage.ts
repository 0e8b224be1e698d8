import mongoose from 'mongoose';

const { MongoNetworkError, MongoServerError, MongoServerSelectionError } = mongoose.mongo;
// ShutdownInProgress and InterruptedAtShutdown.
const STOPPING = new Set<unknown>([91, 11_600]);

export function outageOf(error: Error): string | undefined {
  const away =
    error instanceof MongoNetworkError ||
    error instanceof MongoServerSelectionError ||
    error instanceof mongoose.Error.MongooseServerSelectionError ||
    (error instanceof MongoServerError && STOPPING.has(error.code));
  return away ? 'mongodb' : undefined;
}
