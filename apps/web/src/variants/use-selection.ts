import { useSearchParams } from 'next/navigation';
import { LAB_IDS, type Selection } from './selection';

export function useSelection(): Selection {
  const query = useSearchParams();
  return {
    variant: (['broken', 'fixed'] as const).find((variant) => variant === query.getAll('variant').at(-1)),
    lab: LAB_IDS.find((lab) => lab === query.getAll('lab').at(-1)),
  };
}
