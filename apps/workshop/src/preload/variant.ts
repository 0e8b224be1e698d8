import { faultOf, LAB, serving, VARIANT } from '@spanlab/labs/switch';
import { getBaggage, labelRequest, withBaggage } from '@spanlab/telemetry';
import type { NextFunction, Request, Response } from 'express';

const MOST_LAB_LABELS = 32;

const isVariant = (value: unknown): value is string => value === 'broken' || value === 'fixed';
const isLabId = (value: unknown): value is string =>
  typeof value === 'string' && /^[a-z][a-z0-9-]{0,31}$/.test(value);

/** Whether this request chose a side at all, as every lab run does. */
export function namesVariant(): boolean {
  return isVariant(getBaggage(VARIANT));
}

/** Moves `?variant=` and `?lab=` into baggage, which carries them to every later hop. */
export function chooseVariant(request: Request, response: Response, next: NextFunction): void {
  const { variant, lab } = request.query;
  if (variant !== undefined && !isVariant(variant)) return refuse(next, 'variant', 'must be broken or fixed');
  if (lab !== undefined && !isLabId(lab)) return refuse(next, 'lab', 'must be a lab id, such as n-plus-one');

  const proceed = (): void => {
    labelWithVariant();
    if (getBaggage(VARIANT) === 'broken') brokenSideIsThere().then(() => next(), next);
    else next();
  };
  serving.run({ request, response }, () => {
    if (!variant && !lab) proceed();
    else withBaggage({ ...(variant && { [VARIANT]: variant }), ...(lab && { [LAB]: lab }) }, proceed);
  });
}

// @spanlab/service loads Nest, which a preload must leave to the app: a lab's set-up may have yet to patch it.
function refuse(next: NextFunction, field: string, message: string): void {
  import('@spanlab/service').then(({ Problem }) => next(Problem.about(field, message)), next);
}

/** A file that cannot be loaded fails the requests that name its lab. The others get the shop's file there. */
async function brokenSideIsThere(): Promise<void> {
  const fault = await faultOf(getBaggage(LAB));
  if (fault) throw new (await import('@spanlab/service')).Problem(503, fault);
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
