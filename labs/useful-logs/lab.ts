import { type LabDefinition, percent } from '@spanlab/labs/kit';
import { answersOf, sendCheckouts, type SentCheckout } from '../checkouts.js';
import { excerptOf, exposedIn, hasField, linesOf, saysWhy } from './lines.js';
import { promises } from './promises.js';

export const lab: LabDefinition<'byTrace' | 'byOrder' | 'exposed' | 'prose' | 'sent'> = {
  position: 3,
  kind: 'writing',
  app: 'orders',
  switches: 'process',
  needs: ['partners'],
  measures: {
    byTrace: { label: 'Failures explained by a search for the trace id', unit: '%', better: 'higher' },
    byOrder: {
      label: "Failures whose every line has the order's id as a field",
      unit: '%',
      better: 'higher',
    },
    exposed: { label: 'Buyers with personal data in the output', better: 'lower' },
    prose: { label: 'Lines that are not JSON', better: 'lower' },
    sent: { label: 'Checkouts sent' },
  },
  broken: {
    rules: [],
    expect: {
      'No failure can be looked up': ({ byTrace, byOrder }) => byTrace + byOrder === 0,
      "Every buyer's data is printed": ({ exposed, sent }) => exposed === sent,
    },
  },
  fixed: {
    expect: {
      "A failed order's trace id finds a line that says why": ({ byTrace }) => byTrace === 100,
      'Each of its lines has the order id as a field': ({ byOrder }) => byOrder === 100,
      'No email, address or card number is written': ({ exposed }) => exposed === 0,
      'Every line is JSON': ({ prose }) => prose === 0,
    },
  },
  promises,

  async observe(context) {
    const checkouts = await sendCheckouts(context, {
      paid: 14,
      sold_out: 2,
      bad_coupon: 2,
      card_declined: 3,
      outage: 3,
    });
    const { sent, printed, evidence } = checkouts;
    const failed = sent.filter(({ outcome }) => outcome !== 'paid');
    const share = (test: (one: SentCheckout) => boolean): number =>
      percent(failed.filter(test).length, failed.length);
    return {
      measures: {
        byTrace: share((one) => linesOf(checkouts, one).some((line) => saysWhy(line, one))),
        byOrder: share((one) => {
          const lines = linesOf(checkouts, one);
          return lines.length > 0 && lines.every((line) => hasField(line, one.cart.orderId));
        }),
        exposed: exposedIn(checkouts),
        // Only the end of a long output is kept, so its first line may be cut.
        prose: printed.filter((line) => !line.endsWith('}')).length,
        sent: sent.length,
      },
      evidence,
      exhibit: excerptOf(checkouts),
      sample: evidence.spans.filter(({ traceId }) => traceId === failed.at(-1)?.traceId),
      answer: answersOf(checkouts),
    };
  },
};
