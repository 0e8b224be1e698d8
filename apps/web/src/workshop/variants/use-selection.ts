import { useSearchParams } from 'next/navigation';
import { LAB_ID, type Selection } from './selection';

export function useSelection(): Selection {
  const query = useSearchParams();
  return {
    variant: (['broken', 'fixed'] as const).find((variant) => variant === query.getAll('variant').at(-1)),
    lab: LAB_ID.exec(query.getAll('lab').at(-1) ?? '')?.[0],
  };
}
