import { InputError } from '../input-error.js';

/** The most that is read at a time, before and after decompression. */
export const MAX_INPUT_BYTES = 256 * 1024 * 1024;

export function tooLarge(): InputError {
  return new InputError(
    `the input is larger than the limit of ${MAX_INPUT_BYTES / 2 ** 20} MiB. Split it, or export fewer traces`,
  );
}
