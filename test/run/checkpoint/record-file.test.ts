import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { flatten, restore } from "../../../src/run/checkpoint/plain-data.js";
import { appendRecord, createRecordFile, readRecords } from "../../../src/run/checkpoint/record-file.js";
import { scratchFolder } from "../../support/scratch-folder.js";

const valuesIn = (path) => [...readRecords(path)].map(({ value }) => value);

test("any plain data comes back to the last bit", () => {
  const { data } = fc.letrec((tie) => ({
    data: fc.oneof(
      { depthSize: "small" },
      fc.oneof(fc.double(), fc.string({ unit: "binary" }), fc.constantFrom(null, true, -0, NaN, -Infinity)),
      fc.float64Array().map((array) => array.subarray(1)),
      fc.oneof(fc.int32Array(), fc.uint8Array(), fc.float32Array()),
      fc.array(fc.option(tie("data"), { nil: undefined }), { maxLength: 4 }),
      fc.dictionary(fc.constantFrom("$", "a", "items", "offset", "constructor"), tie("data")),
      fc.array(fc.tuple(fc.integer(), tie("data")), { maxLength: 2 }).map((entries) => new Map(entries)),
      fc.array(fc.integer()).map((items) => new Set(items)),
    ),
  }));
  fc.assert(
    fc.property(data, (value) => {
      const { json, arrays } = flatten(value);
      expect(restore(json, Buffer.concat(arrays))).toEqual(value);
    }),
    { seed: 8, numRuns: 400 },
  );
});

test("what is not plain data is not stored as something else", () => {
  for (const value of [() => 1, new Date(), 1n]) expect(() => flatten({ value })).toThrow(TypeError);
});

test("a file that is cut or damaged at any byte gives the records before that byte, and no others", () => {
  const path = join(scratchFolder(), "file");
  const values = [{ a: 1 }, { b: Float64Array.of(1.5, -2) }, "last"];
  createRecordFile(path, values[0]);
  for (const value of values.slice(1)) appendRecord(path, value);
  const whole = readFileSync(path);
  const ends = [...[...readRecords(path)].slice(1).map(({ offset }) => offset), whole.length];
  expect(valuesIn(path)).toEqual(values);
  for (let at = 0; at < whole.length; at++) {
    const intact = values.filter((_, i) => ends[i] <= at);
    for (const bytes of [whole.subarray(0, at), whole.map((byte, i) => (i === at ? byte ^ 0x80 : byte))]) {
      writeFileSync(path, bytes);
      expect(valuesIn(path)).toEqual(intact);
    }
  }
});

test("a large record is written in parts, and read whole", () => {
  const path = join(scratchFolder(), "file");
  const [a, b] = [Float64Array.from({ length: 2 ** 18 }, (_, i) => Math.sin(i)), Int32Array.of(7)];
  createRecordFile(path, [a, b]);
  const [[first, second]] = valuesIn(path);
  expect([Buffer.from(first.buffer).equals(Buffer.from(a.buffer)), second]).toEqual([true, b]);
});

test("a newer format is refused by name", () => {
  const folder = scratchFolder({ file: "scatterdeck records 2\n" });
  expect(() => valuesIn(join(folder, "file"))).toThrow(/format 2.*\[newer-format\]/);
});
