import { beforeAll, expect, test } from "vitest";
import { NO_VALID_EXPANSION } from "../../../src/config/results.js";
import { resultBlocks } from "../../../src/writers/quantities/index.js";
import { runText, termsDeck } from "../../support/any-deck.js";
import { lower } from "../../support/deck-folder.js";
import { relativeDifference } from "../../support/numbers.js";
import { mapAt, solve } from "../../support/runs.js";

const ROD = "Shapes 1|spheroid DF1 a=8 c=40";
const deckOf = (head, ...rows) => termsDeck(head, ["4 1"], ...rows);
const files = {};

beforeAll(async () => {
  const { written } = await runText(
    deckOf(`ModeAndScheme 2 1|MultipoleCutoff 9|DumpCollectiveTmatrix|${ROD}`, "SH1 0 0 0 40"),
  );
  files["rod.txt"] = written["tmat_col.txt"];
});

/** Points from x = 4 to 100, across the waist of the rod. */
const mapDeck = (row, head = "ModeAndScheme 1 0|MultipoleCutoff 9") =>
  deckOf(`${head}|SpacePoints 4 100 16 0 0 0 0 0 0|TmatrixFiles 1|rod.txt`, row);
const rowsOf = (text) =>
  text
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => line.trim().split(/\s+/).map(Number));

test.each([
  ["that is blanked", "TF1 0 0 0 40 0 0 0 5"],
  ["whose radius is given far too small", "TF1 0 0 0 1"],
])("beside a rod %s, a series that diverges is marked and not summed", async (_, row) => {
  const head = "ModeAndScheme 1 2|MultipoleCutoff 9|MapOaQuantity E";
  const { written, codes } = await runText(mapDeck(row, head), files);
  const [fixed, averaged] = ["map_E.dat", "mapOaQuantity.dat"].map((name) => rowsOf(written[name]));
  expect(codes).toContain("no-valid-expansion");
  expect(fixed[1].slice(4)).toEqual([1, 1, 0]);
  expect(averaged[1][4]).toBe(0);
  // A rod of this permittivity changes the intensity by a few times at most.
  for (const values of [...fixed, ...averaged]) expect(values.at(-1)).toBeLessThan(5);
  expect(fixed.at(-1).at(-1)).toBeCloseTo(1, 1);
});

test("points that TERMS sums within the circumscribing sphere draw a warning, and automatic orders mark them", async () => {
  const row = "TF1 0 0 0 41 0 0 0 5";
  const fixed = await runText(mapDeck(row), files);
  expect(fixed.codes).toContain("doubtful-expansion");
  expect(fixed.result.nearField.region[6]).toBe(0);
  const { run } = await lower(mapDeck(row).replaceAll("|", "\n"), files);
  const chosen = mapAt({ ...run, orderTolerance: 0.01 }, [
    [40, 0, 0],
    [200, 0, 0],
  ]);
  expect([...chosen.region]).toEqual([NO_VALID_EXPANSION, 0]);
});

test("the zeros in a blanked spheroid keep the volID of TERMS, but are not valid points", async () => {
  const { run } = await lower(mapDeck("TF1 0 0 0 41").replaceAll("|", "\n"), files);
  const results = solve(run);
  const [{ data }] = resultBlocks(run, results, "nm", (name) => name === "point_is_valid");
  expect([...data]).toEqual([...Array(7).fill(0), ...Array(10).fill(1)]);
  expect([...results.nearField.region]).toEqual(Array(17).fill(0));
  expect(results.warnings).toEqual([]);
});

test("without a blanked spheroid, as in MSTM's dialect, the whole sphere is marked and warned of", async () => {
  const { run } = await lower(mapDeck("TF1 0 0 0 41").replaceAll("|", "\n"), files);
  const { nearField, warnings } = solve({
    ...run,
    scatterers: [{ ...run.scatterers[0], blankedAspect: undefined }],
  });
  expect([...nearField.region]).toEqual([...Array(7).fill(1), ...Array(10).fill(0)]);
  expect(warnings).toMatchObject([{ code: "no-valid-expansion" }]);
});

test("among layers the marked points are the same, and beyond a boundary there are none", async () => {
  const deck = mapDeck(
    "TF1 0 0 0 1",
    "ModeAndScheme 1 0|MultipoleCutoff 9|Layers 1|DF1 -45|Incidence 0 3 0 1",
  );
  const { run } = await lower(deck.replaceAll("|", "\n"), files);
  const { region, fields } = mapAt(run, [
    [10, 0, 0],
    [0, 0, -46],
  ]);
  expect([...region]).toEqual([NO_VALID_EXPANSION, 0]);
  expect(Math.max(...fields.map(Math.abs))).toBeLessThan(5);
});

test("the text map of a shape has volID 1 where its warning says so", async () => {
  const head =
    "ModeAndScheme 1 0|MultipoleCutoff 3|SpacePoints 11 41 1 0 0 0 0 0 0|Shapes 1|cylinder DF1 radius=10 length=20 tolerance=1e-2";
  const { written } = await runText(deckOf(head, "SH1 0 0 0 15"));
  expect(rowsOf(written["map_E.dat"]).map((values) => values[5])).toEqual([1, 0]);
});

test("a shape and a particle from a file absorb alike, and with a sphere all that the cluster does", async () => {
  const head = `ModeAndScheme 2 0|ScattererCentredCrossSections|MultipoleCutoff 5|Medium 1|${ROD}|TmatrixFiles 1|rod.txt`;
  const arrays = [];
  for (const label of ["SH1", "TF1"]) {
    const { run } = await lower(
      deckOf(head, `${label} 0 0 0 40 0.2 0.8 0`, "Au 0 70 10 20").replaceAll("|", "\n"),
      files,
    );
    const results = solve(run);
    const [{ data }] = resultBlocks(run, results, "nm", (name) => name === "scatterer_absorption");
    const sums = results.crossSections.map((_, p) => data[2 * p] + data[2 * p + 1]);
    expect(
      relativeDifference(
        sums,
        results.crossSections.map(({ absorption }) => absorption[0]),
      ),
    ).toBeLessThan(1e-10);
    arrays.push(data);
  }
  expect(relativeDifference(arrays[0], arrays[1])).toBeLessThan(1e-6);
});
