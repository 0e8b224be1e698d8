import { isBroken, type Selection } from '../variants/selection';
import { standIns } from './stand-ins';

/** The shop's way to load an item's page, or that of the lab whose broken side this request asks for. */
export async function loadingFor<Loading>(selection: Selection, own: Loading): Promise<Loading> {
  const standIn = standIns().find(
    ({ lab, standsFor, fault }) =>
      standsFor.endsWith('/items/loading.ts') && isBroken(selection, lab) && !fault,
  );
  if (!standIn) return own;
  return standIn.load<Loading>({
    '@spanlab/telemetry': await import('@spanlab/telemetry'),
    'next/cache': await import('next/cache'),
    'next/headers': await import('next/headers'),
    'next/server': await import('next/server'),
    react: await import('react'),
    zod: await import('zod'),
  });
}
