import type { Instrumentation } from 'next';
import { loadSetup } from '@/telemetry/setups';

export async function register(): Promise<void> {
  await (await loadSetup()).register();
}

export const onRequestError: Instrumentation.onRequestError = async (...args) => {
  await (await loadSetup()).onRequestError(...args);
};
