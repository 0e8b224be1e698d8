/** What the buyer is told in place of an order. */
export class Refusal {
  constructor(readonly reason: string) {}
}

export const couponRefused = new Refusal('cannot be used on this product');

/** Runs a checkout inside its span, and turns a negative price into a polite refusal. */
export type Attempt = <Result>(checkout: () => Promise<Result>) => Promise<Result | Refusal>;
