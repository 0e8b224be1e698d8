import { getBaggage, labelRequest, withBaggage } from '@spanlab/telemetry';
import type { NextFunction, Request, Response } from 'express';
import { Problem } from '../problems/problem.js';

const VARIANT = 'spanlab.variant';
const LAB = 'spanlab.lab';
const MOST_LAB_LABELS = 32;

const isVariant = (value: unknown): value is string => value === 'broken' || value === 'fixed';
const isLabId = (value: unknown): value is string =>
  typeof value === 'string' && /^[a-z][a-z0-9-]{0,31}$/.test(value);

/** Whether this request asked for the broken side, of every lab on its path or of this one. */
export function isBroken(labId: string): boolean {
  return getBaggage(VARIANT) === 'broken' && (getBaggage(LAB) ?? labId) === labId;
}

/** Whether this request chose a side at all, as every lab run does. */
export function namesVariant(): boolean {
  return isVariant(getBaggage(VARIANT));
}

/** Moves `?variant=` and `?lab=` into baggage, which carries them to every later hop. */
export function chooseVariant(request: Request, _response: Response, next: NextFunction): void {
  const { variant, lab } = request.query;
  if (variant !== undefined && !isVariant(variant)) throw Problem.about('variant', 'must be broken or fixed');
  if (lab !== undefined && !isLabId(lab)) throw Problem.about('lab', 'must be a lab id, such as n-plus-one');

  const proceed = (): void => {
    labelWithVariant();
    next();
  };
  if (!variant && !lab) proceed();
  else withBaggage({ ...(variant && { [VARIANT]: variant }), ...(lab && { [LAB]: lab }) }, proceed);
}

// Callers choose these values and they become metric attributes, so their number is capped.
const labsSeen = new Set<string>();

function labelWithVariant(): void {
  const variant = getBaggage(VARIANT);
  if (!isVariant(variant)) return;
  labelRequest({ [VARIANT]: variant });
  const lab = getBaggage(LAB);
  if (!isLabId(lab)) return;
  if (labsSeen.size < MOST_LAB_LABELS) labsSeen.add(lab);
  labelRequest({ [LAB]: labsSeen.has(lab) ? lab : 'other' });
}
