/** Fills `into` as far as it can, and returns how many bytes that was. Fewer than fit means the end. */
export type ByteSource = (into: Buffer) => number;

export function sourceOf(bytes: Buffer): ByteSource {
  let at = 0;
  return (into) => {
    const length = bytes.copy(into, 0, at);
    at += length;
    return length;
  };
}
