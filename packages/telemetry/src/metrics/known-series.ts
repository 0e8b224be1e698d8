import type { Attributes } from '@opentelemetry/api';

// To find a measurement's series, the SDK sorts and serialises its attributes, which costs more than making a span.
// It has no bound instruments, so this reaches into its storage. Its version is pinned, and a test covers it.

interface Accumulation {
  record(value: number): void;
}

/** What has been measured since the last collection, which replaces the table. */
interface Deltas {
  _activeCollectionStorage?: { get(attributes: Attributes): Accumulation | undefined };
  record(value: number, attributes: Attributes, time: unknown): void;
}

interface Storage {
  /** With several readers, each has a storage of its own. */
  _backingStorages?: Storage[];
  _deltaMetricStorage?: Deltas;
  hasAttributeProcessor?: boolean;
}

/**
 * Has an instrument find a series by the identity of its attributes, which must never change. An instrument of
 * another SDK, or one whose view makes new attributes each time, is left as it is.
 */
export function withKnownSeries<Instrument extends object>(instrument: Instrument): Instrument {
  const storage = (instrument as { _writableMetricStorage?: Storage })._writableMetricStorage;
  for (const each of storage?._backingStorages ?? [storage]) {
    if (each?.hasAttributeProcessor === false && each._deltaMetricStorage) remember(each._deltaMetricStorage);
  }
  return instrument;
}

function remember(deltas: Deltas): void {
  const { record } = deltas;
  const known = new Map<Attributes, Accumulation | undefined>();
  let table: Deltas['_activeCollectionStorage'];
  deltas.record = (value, attributes, time) => {
    if (table !== deltas._activeCollectionStorage) {
      table = deltas._activeCollectionStorage;
      known.clear();
    }
    const accumulation = known.get(attributes);
    if (accumulation) return accumulation.record(value);
    record.call(deltas, value, attributes, time);
    known.set(attributes, table?.get(attributes));
  };
}
