/** Input that cannot be read. The message names the cause and the place, and is meant for the user. */
export class InputError extends Error {
  override name = 'InputError';
}

/** Runs `read`, and puts `place` in front of any InputError that it throws. */
export function at<T>(place: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw placed(place, error);
  }
}

export function placed(place: string, error: unknown): unknown {
  if (!(error instanceof InputError)) return error;
  return new (error.constructor as typeof InputError)(`${place}: ${error.message}`);
}

/** The most that is held in memory, before and after decompression. */
export const MAX_INPUT_BYTES = 2 ** 30;
/** A file of plain JSON is streamed. */
export const MAX_STREAMED_BYTES = 2 ** 31;

export function tooLarge(): InputError {
  return new InputError(
    'the input is larger than the limit of 1 GiB, or 2 GiB for a file of plain JSON. Split it, or export fewer traces',
  );
}
