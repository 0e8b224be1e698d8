import {
  judgeBroken,
  judgeFixed,
  type Lab,
  type Observation,
  type SideResult,
  type Variant,
} from '@spanlab/labs';

export interface Seed {
  players: number;
  items: number;
}

/** One row of a lab's table. */
export interface Side {
  /** `broken`, `fixed` or a step's id. */
  id: string;
  /** The id, and the scale where it is not 1. */
  name: string;
  /** What a step is. */
  label?: string;
  variant: Variant;
  step?: string;
  /** How many times the usual data it runs on. */
  scale: number;
  judge(seen: Observation): SideResult;
}

export function planSides(lab: Lab): Side[] {
  const { steps: wanted, scale } = lab.benchmark ?? {};
  const side = (id: string, variant: Variant, judge: Side['judge']): Side => ({
    id,
    name: id,
    variant,
    scale: 1,
    judge,
  });

  const broken = side('broken', 'broken', (seen) => judgeBroken(lab, lab.broken, seen));
  const steps = (lab.steps ?? [])
    .filter(({ id }) => wanted?.includes(id) ?? true)
    .map((step) => ({
      ...side(step.id, 'broken', (seen) => judgeBroken(lab, step, seen)),
      step: step.id,
      label: step.label,
    }));
  const mended = [...steps, side('fixed', 'fixed', (seen) => judgeFixed(lab, seen))];
  const scaled = scale ? mended.map((one) => ({ ...one, scale, name: `${one.id}, ${scale}× the data` })) : [];
  return [broken, ...mended, ...scaled];
}
