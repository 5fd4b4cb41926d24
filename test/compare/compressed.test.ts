import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scatterdeck } from "../support/command.js";
import { scratchFolder } from "../support/scratch-folder.js";

// Each command is a new process, since the library keeps a filter once it has loaded it.
const LZF = readFileSync(join(import.meta.dirname, "../deck/h5py-lzf.tmat.h5"));
const compare = (ours) =>
  scatterdeck(scratchFolder({ "a.h5": ours, "b.h5": LZF }), "compare", "a.h5", "b.h5");

test("h5py's LZF files are compared", () => {
  expect(compare(LZF)).toMatchObject({ status: 0, stderr: "" });
});

test("a filter that is not at hand is refused, with the file that has it", () => {
  const other = Buffer.from(LZF);
  const at = other.indexOf("lzf\0", 0, "latin1");
  other.writeUInt16LE(32015, at - 8);
  other.write("zstd", at);
  const { status, stderr } = compare(other);
  expect(status).not.toBe(0);
  expect(stderr).toMatch(/a\.h5.*filter 32015 \(zstd\).*unreadable-file/s);
});
