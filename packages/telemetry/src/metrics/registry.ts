import { createNoopMeter, metrics, type Meter } from '@opentelemetry/api';
import { warnOnce } from '../notices.js';
import { processWide } from '../process-wide.js';
import { SCOPE } from '../scope.js';

const VALID_NAME = /^[a-z][\w./-]{0,254}$/i;
const MOST_METRICS = 2000;

interface Declared {
  kind: string;
  instrument: unknown;
  bind(): unknown;
}

const declared = processWide('metrics', () => new Map<string, Declared>());

/**
 * Declares a metric once for the process. `build` gets a function that returns the SDK's instrument from the
 * provider of the moment, so a metric declared before the start is not left dead. A refused one does nothing.
 */
export function declare<Sdk, Instrument>(
  name: string,
  kind: string,
  create: (meter: Meter) => Sdk,
  build: (current: () => Sdk) => Instrument,
): Instrument {
  const known = declared.get(name);
  if (known?.kind === kind) return known.instrument as Instrument;
  const refusal = refusalOf(name, known);
  if (refusal) {
    warnOnce(`metric ${name}`, `The ${kind} "${name}" records nothing: ${refusal}.`);
    return build(() => create(createNoopMeter()));
  }

  let provider: unknown;
  let sdk: Sdk;
  function bind(): Sdk {
    const current = metrics.getMeterProvider();
    if (current !== provider) sdk = create(current.getMeter(SCOPE));
    provider = current;
    return sdk;
  }
  const instrument = build(bind);
  declared.set(name, { kind, instrument, bind });
  bind();
  return instrument;
}

function refusalOf(name: string, known: Declared | undefined): string | undefined {
  if (known) return `that name is already a ${known.kind}`;
  if (!VALID_NAME.test(name)) return 'a name is a letter, then up to 254 letters, digits and _ . / -';
  if (declared.size >= MOST_METRICS)
    return `there are ${MOST_METRICS} metrics already. Put what varies in attributes`;
  return undefined;
}

/** Connects observed metrics, which nobody calls, to a provider that has just been registered. */
export function bindInstruments(): void {
  for (const { bind } of declared.values()) bind();
}
