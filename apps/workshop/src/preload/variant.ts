import { faultOf, LAB, serving, VARIANT } from '@spanlab/labs/switch';
import { getBaggage, labelRequest, withBaggage } from '@spanlab/telemetry';
import type { NextFunction, Request, Response } from 'express';
import { LAB_IDS } from './known-labs.js';

const isVariant = (value: unknown): value is string => value === 'broken' || value === 'fixed';
const isLabId = (value: unknown): value is string =>
  typeof value === 'string' && /^[a-z][a-z0-9-]{0,31}$/.test(value);

/** Whether this request chose a side at all, as every lab run does. */
export function namesVariant(): boolean {
  return isVariant(getBaggage(VARIANT));
}

/** Moves `?variant=` and `?lab=` into baggage, which carries them to every later hop. An unknown lab is a 400. */
export function chooseVariant(request: Request, response: Response, next: NextFunction): void {
  const { variant, lab } = request.query;
  if (variant !== undefined && !isVariant(variant)) return refuse(next, 'variant', 'must be broken or fixed');
  if (lab !== undefined && !isLabId(lab)) return refuse(next, 'lab', 'must be a lab id, such as n-plus-one');
  // With no labs at all the shop runs alone, and a link that names one still works.
  if (lab !== undefined && LAB_IDS.length > 0 && !LAB_IDS.includes(lab))
    return refuse(next, 'lab', `is no lab. Choose from ${LAB_IDS.join(', ')}`);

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

function labelWithVariant(): void {
  const variant = getBaggage(VARIANT);
  if (!isVariant(variant)) return;
  labelRequest({ [VARIANT]: variant });
  const lab = getBaggage(LAB);
  if (!isLabId(lab)) return;
  // Callers write their own baggage, and this becomes a metric attribute.
  labelRequest({ [LAB]: LAB_IDS.includes(lab) ? lab : 'other' });
}
