import { mkdirSync } from "node:fs";
import { expect, test } from "vitest";
import { decodeText } from "../../src/deck/decode-text.js";
import { readNumberTable } from "../../src/deck/number-table.js";
import { withFiles } from "../support/deck-folder.js";

const CLEAN = '# µm\n"-2 1e-3"\n';

test.each([
  ["UTF-8 with a mark", Buffer.from(`\ufeff${CLEAN}`)],
  ["UTF-16LE", Buffer.from(`\ufeff${CLEAN}`, "utf16le")],
  ["UTF-16BE with no mark", Buffer.from(CLEAN, "utf16le").swap16()],
  ["Windows-1252", Buffer.from("# \xb5m\r\n\x93\x962\xa01e-3\x94\r\n", "latin1")],
  ["a word processor", Buffer.from("# µm\r“−2\u202f1e–3”\r")],
])("text from %s decodes to the clean file", (_, bytes) => {
  expect(decodeText(bytes)).toBe(CLEAN);
});

test("a missing file, a folder and a binary file are refused at the line that names them", async () => {
  await withFiles(
    { "gold.dat": Buffer.of(80, 75, 3, 4, 0, 9, 9, 9), data: (path) => mkdirSync(path) },
    (files) => {
      const from = { file: "deck", line: 4 };
      expect(() => files.readText("Gold.dta", from)).toThrow(
        /^deck:4: There is no file.*Did you mean gold\.dat/,
      );
      expect(() => files.readText("data", from)).toThrow(/^deck:4:.*a folder/);
      expect(() => files.readText("gold.dat", from)).toThrow(/^deck:4:.*not text/);
    },
  );
});

test("the digest follows the content of the files read", async () => {
  const digestOf = (content) =>
    withFiles({ a: content }, (files) => {
      files.readText("a");
      return files.digest();
    });
  expect(await digestOf("1")).toBe(await digestOf("1"));
  expect(await digestOf("1")).not.toBe(await digestOf("2"));
});

function read(text, columns = ["a", "b", "c"], counted = false) {
  const warnings = [];
  const { values } = readNumberTable(
    { name: "t", text },
    { columns, counted, vocabulary: { a: /^[aλ]$/, b: /^(b|re)$/, c: /^(c|im)$/ }, units: ["nm", "nm"] },
    ({ code }) => warnings.push(code),
  );
  return [...values, ...warnings];
}

test.each([
  "400.5 -2.25 0\n500 3 0.1",
  "Gold, 2024\n\nλ,re,im\n400.5,-2.25,0,\n,,\n500, 3, .1, note\n",
  "2024 data for gold\nλ;re;im\n400,5;-2,25;0\n;;\n500;3;0,1;\n",
  "400,5\t-2,25\t0\n500\t3\t1,0E-1",
  '"400,5","-2,25","0"\n"500","3","0.1"',
  ",c,b (nm),a\n0,0,-2.25,400.5\n1,0.1,3,500",
  "% title\n4.005d2 -225-2 0. # first\n# between\n5+2 +3 1.D-1 7 7",
])("the table %j reads as the clean one", (text) => {
  expect(read(text)).toEqual([400.5, -2.25, 0, 500, 3, 0.1]);
});

test.each([
  ["400 2.2x 0\n500 NaN 0\n600 1", /t:1:.*"2\.2x".*\nt:2:.*"NaN".*\nt:3: This row has no c/],
  ["400,,0,1", /t:1: This row has no b/],
  ["1,000 2.25 0", /t:1: The comma/],
  ["1 200.5,2.25,0", /t:1: The blank/],
  ["400,2,0\n#DIV/0!,3,0", /t:2:.*"#DIV\/0!"/],
  ["about400 2 0\n500 3 0", /t:1:/],
  ["1.200,5\t2,25\t0", /t:1: The comma/],
  ["only words", /no rows/],
])("the table %j is refused", (text, message) => {
  expect(() => read(text)).toThrow(message);
});

test("rows beyond a count are warned of, and rows short of it refused", () => {
  expect(read("title\n2\n400\n500\n600", ["λ"], true)).toEqual([400, 500, "surplus-rows"]);
  expect(() => read("400\n500\n600", ["λ"], true)).toThrow(/t:1: The count is 400, but 2 rows follow/);
  expect(() => read("1\n400,5", ["λ"], true)).toThrow(/t:2: The comma/);
});
