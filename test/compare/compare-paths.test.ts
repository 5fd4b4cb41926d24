import { join } from "node:path";
import h5wasm from "h5wasm/node";
import { describe, expect, test } from "vitest";
import { comparePaths } from "../../src/compare/compare-paths.js";
import { splitLine } from "../../src/compare/printed-numbers.js";
import { scratchFolder } from "../support/scratch-folder.js";

const DEFAULTS = { rtol: 1e-8, atol: 0 };
const TABLE = `# Wavelength | Total
  500.000000  1.47919189145185373E+04
  520.000000  1.78653291170406992E-14
`;

async function compareFiles(folder, options) {
  const { files } = await comparePaths(join(folder, "ours"), join(folder, "reference"), {
    ...DEFAULTS,
    ...options,
  });
  return files[0];
}

const compareTexts = (ours, reference, options = {}, name = "a.dat") =>
  compareFiles(scratchFolder({ [`ours/${name}`]: ours, [`reference/${name}`]: reference }), options);

describe("text", () => {
  test("digits beyond the tolerance, blanks and line ends do not count", async () => {
    const ours = TABLE.replace("145185373", "145199999")
      .replaceAll("\n", "  \r\n\r\n")
      .replaceAll("  1", " 1");
    expect(await compareTexts(ours, TABLE)).toMatchObject({
      agree: true,
      worst: { where: "line 3 (2 in the reference), column 2" },
    });
  });

  test("one wrong digit fails, however small the number, and is located", async () => {
    const ours = TABLE.replace("1.7865329", "1.7865339");
    const result = await compareTexts(ours, TABLE);
    expect(result).toMatchObject({ agree: false, failures: 1, worst: { where: "line 3, column 2" } });
    expect(result.worst.relative).toBeCloseTo(1e-6 / 1.7865329, 12);
    expect((await compareTexts(ours, TABLE, { rtol: 1e-6 })).agree).toBe(true);
    expect((await compareTexts(ours, TABLE, { atol: 1e-19 })).agree).toBe(true);
    expect((await compareTexts(ours, TABLE, { ignore: [/^ +520/] })).agree).toBe(true);
  });

  test.each([
    ["0.12346E+01", "0.12345E+01", true],
    ["0.12347E+01", "0.12345E+01", false],
    ["1.2345678", "1.2346", true],
    ["1.2345678", "1.2347", false],
    ["12", "13", false],
    ["0.1E-05", "0.0E+00", false],
  ])("the printed digits bound the tolerance: %s against %s", async (ours, reference, agree) => {
    expect((await compareTexts(ours, reference, { rtol: 0 })).agree).toBe(agree);
  });

  test.each([
    ["a missing last row", TABLE.replace(/ {2}520.*\n/, ""), /ends before line 3/],
    ["a missing first row", TABLE.replace(/ {2}500.*\n/, ""), /ends before line 3/],
    ["a surplus row", `${TABLE}1 2\n`, /line 4 .* not in the reference/],
    ["a missing column", TABLE.replace("1.78653291170406992E-14", ""), /line 3: 1 numbers against 2/],
    ["another word", TABLE.replace("Total", "Average"), /line 1: .*Average/],
    ["a NaN", TABLE.replace("1.78653291170406992E-14", "NaN"), /line 3, column 2: NaN/],
  ])("%s fails at any tolerance", async (_, ours, message) => {
    const { agree, mismatches } = await compareTexts(ours, TABLE, { rtol: 1e9, atol: 1e9 });
    expect(agree).toBe(false);
    expect(mismatches[0]).toMatch(message);
  });

  test("noise around a zero does not hide a real error", async () => {
    const result = await compareTexts("1.0E-17 2.500 3.0E-16 7.001", "0.0E+00 2.600 0.0E+00 7.000");
    expect(result).toMatchObject({ failures: 3, worst: { where: "line 1, column 2" } });
  });

  test("a NaN or an infinity does not even agree with itself", async () => {
    for (const text of ["1.0 NaN", "1.0 -Infinity"])
      expect((await compareTexts(text, text)).agree).toBe(false);
    expect((await compareTexts("nanorod info", "nanorod info")).agree).toBe(true);
  });

  test("Fortran's numbers are told apart where they touch", () => {
    const { numbers } = splitLine("CEXT=0.25D+02-0.5E-011.5E+00-.500000 0.12-120 3-100.5");
    expect(numbers.map(({ value }) => value)).toEqual([25, -0.05, 1.5, -0.5, 0.12e-120, 3, -100.5]);
  });

  test("dates, timings and iteration counts are skipped, but not the lines after them", async () => {
    const output = (date, iterations, minutes, q) =>
      ` date, time:\n${date} \n number iterations, error, solution time \n${iterations}\n${q}\n time = ${minutes} min\n`;
    const reference = output("20240101 120436.401", "10 3.3E-21 7.9E-03", "0.01", "1.2428E+00");
    const ours = (q) => output("20250607 093000.000", "0 0.0E+00 1.0E-03", "0.50", q);
    expect((await compareTexts(ours("1.2428E+00"), reference)).agree).toBe(true);
    expect((await compareTexts(ours("1.2438E+00"), reference)).agree).toBe(false);
  });

  test("in a sparse dump, an entry that is left out is zero", async () => {
    const reference = "2 2\n1 1 1.0E+000 0.0E+000\n2 2 1.0E+000 0.0E+000\n";
    const noisy = reference.replace("\n2 2 1", "\n1 2 1.0E-020 0.0E+000\n2 2 1");
    const compare = (ours) => compareTexts(ours, reference, { atol: 1e-15 }, "stagedA.txt");
    expect((await compare(noisy)).agree).toBe(true);
    const short = await compare(reference.replace(/1 1 .*\n/, ""));
    expect(short).toMatchObject({ agree: false, worst: { where: "Re of entry (1, 1)", ours: 0 } });
  });
});

describe("folders", () => {
  test("a file that ours lacks is a difference, and one that only ours has is not", async () => {
    const folder = scratchFolder({ "a/deck": "", "a/x.dat": "1", "b/x.dat": "1", "b/sub/y.dat": "2" });
    expect(await comparePaths(join(folder, "a"), join(folder, "b"), DEFAULTS)).toMatchObject({
      files: [
        { name: "sub/y.dat", agree: false },
        { name: "x.dat", agree: true },
      ],
      extra: ["deck"],
    });
  });

  test("an empty reference proves nothing, and is refused", async () => {
    await expect(comparePaths(scratchFolder(), scratchFolder(), DEFAULTS)).rejects.toThrow(/no results/);
  });
});

describe("HDF5", () => {
  const REFERENCE = { "Far-Field": { csExt: [1, 2, 3, 4, 5, 6] }, Provenance: { stamp: [1, 1] } };

  async function compareTrees(ours) {
    await h5wasm.ready;
    const folder = scratchFolder();
    for (const [name, tree] of Object.entries({ ours, reference: REFERENCE })) {
      const file = new h5wasm.File(join(folder, name), "w");
      for (const [groupName, datasets] of Object.entries(tree)) {
        const group = file.create_group(groupName);
        for (const [name, values] of Object.entries(datasets)) {
          group.create_dataset({ name, data: Float64Array.from(values), shape: [2, values.length / 2] });
        }
      }
      file.close();
    }
    return compareFiles(folder, {});
  }

  test("close values agree, whatever /Provenance holds", async () => {
    expect((await compareTrees({ "Far-Field": { csExt: [1, 2, 3, 4, 5, 6 + 1e-9] } })).agree).toBe(true);
  });

  test.each([
    ["one wrong digit", { csExt: [1, 2, 3, 4.000001, 5, 6] }, { worst: { where: "/Far-Field/csExt[1, 0]" } }],
    ["a missing dataset", {}, { mismatches: ["/Far-Field/csExt is missing"] }],
    [
      "a missing row",
      { csExt: [1, 2, 4, 5] },
      { mismatches: ["/Far-Field/csExt has shape (2,2), against (2,3)"] },
    ],
    [
      "a NaN",
      { csExt: [1, Number.NaN, 3, 4, 5, 6] },
      { mismatches: ["/Far-Field/csExt[0, 1]: NaN against 2"] },
    ],
  ])("%s fails", async (_, group, report) => {
    expect(await compareTrees({ "Far-Field": group })).toMatchObject({ agree: false, ...report });
  });

  test("a damaged file is trouble, not a difference", async () => {
    const damaged = Buffer.from("\x89HDF\r\n\x1a\n and no more", "latin1");
    await expect(compareTexts(damaged, damaged)).rejects.toThrow(/damaged/);
  });
});
