import { randomBytes } from 'node:crypto';
import { constants, zstdCompressSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { decompress } from './compression.js';

const CONTENTS = {
  short: Buffer.from('{}'),
  random: randomBytes(200_000),
  repeated: Buffer.alloc(400_000, 'a'),
};

test.for(Object.entries(CONTENTS))(
  '%s content is whole or cut off, in a first frame or a later one',
  ([, content]) => {
    for (const checksum of [0, 1]) {
      const frame = zstdCompressSync(content, { params: { [constants.ZSTD_c_checksumFlag]: checksum } });
      const two = Buffer.concat([frame, frame]);
      expect(decompress(two, 1e6).equals(Buffer.concat([content, content]))).toBe(true);
      for (const length of [4, 7, frame.length - 1, frame.length + 2, two.length - 1])
        expect(() => decompress(two.subarray(0, length), 1e6), `${length}`).toThrow(
          `cut off at byte ${length}`,
        );
    }
  },
);
