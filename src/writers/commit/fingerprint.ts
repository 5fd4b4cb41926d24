import { createHash } from "node:crypto";
import { fstatSync, readSync, statSync } from "node:fs";
import { withOpen } from "./disk.js";

/** A longer file is sampled, so that the cost does not grow with it. Another run's table differs all through. */
const SAMPLES = 16;
const SAMPLE_BYTES = 4096;
const HASH_DIGITS = 16;

/** A file's size and a hash of its content, which outlast `touch` and a copy. Undefined if it cannot be read. */
export function fingerprintOf(path: string): string | undefined {
  try {
    if (!statSync(path).isFile()) return undefined;
    return withOpen(path, "r", (file) => {
      const { size } = fstatSync(file);
      const whole = size <= SAMPLES * SAMPLE_BYTES;
      const sample = Buffer.allocUnsafe(whole ? size : SAMPLE_BYTES);
      const hash = createHash("sha256");
      for (let j = 0; j < (whole ? 1 : SAMPLES); j++) {
        const start = Math.floor((j * (size - sample.length)) / (SAMPLES - 1));
        hash.update(sample.subarray(0, readSync(file, sample, 0, sample.length, start)));
      }
      return `${size} ${hash.digest("hex").slice(0, HASH_DIGITS)}`;
    });
  } catch {
    return undefined;
  }
}
