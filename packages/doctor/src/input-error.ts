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
  return error instanceof InputError ? new InputError(`${place}: ${error.message}`) : error;
}

/** The most that is read at a time, before and after decompression. */
export const MAX_INPUT_BYTES = 256 * 1024 * 1024;

export function tooLarge(): InputError {
  return new InputError(
    `the input is larger than the limit of ${MAX_INPUT_BYTES / 2 ** 20} MiB. Split it, or export fewer traces`,
  );
}
