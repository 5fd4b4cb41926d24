import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { KEYWORDS, LEGACY_KEYWORDS } from "../../../src/deck/terms/keywords.js";
import { expandSweeps } from "../../../src/deck/terms/sweep.js";
import { lower, refusalOf } from "../../support/deck-folder.js";

const SPHERE = "\nScatterers 1\nAu 0 0 20 10";

/** "~" is where a word is one too many. */
const OUR_LINES = [
  `Emitters 1\n0 0 50 0 0 1~${SPHERE}`,
  `Emitters 1~\n0 0 50 0 0 1${SPHERE}`,
  `Layers 1\n2.25 0~${SPHERE}`,
  `Layers 1~\nWater 0${SPHERE}`,
  `Lattice 400~${SPHERE}`,
  `Lattice 400 0 200 350~${SPHERE}`,
  `Medium Water~${SPHERE}`,
  `MultipoleCutoff auto 1e-3~${SPHERE}`,
  `GaussianBeam 2000 0 0 10~${SPHERE}`,
  `ScatteringMatrix~${SPHERE}`,
  `ScatteringMatrix 19~${SPHERE}`,
  `ScatteringRatios~${SPHERE}`,
  `SizeDistribution power-law 20 1 0.1~${SPHERE}`,
  "Configurations 2~\nScatterers 1\nAu packing count=3 radius=5 fraction=0.05",
  "Materials 1~\nindex n=1.5\nScatterers 1\nMT1 0 0 0 10",
  "Materials 1\nindex n=1.5~\nScatterers 1\nMT1 0 0 0 10",
  "Shapes 1~\nspheroid Au a=5 c=10\nScatterers 1\nSH1 0 0 0 10",
  "Shapes 1\nspheroid Au a=5 c=10~\nScatterers 1\nSH1 0 0 0 10",
  "Shapes 1\nspheroid Au a=5 c=10\nScatterers 1\nSH1 0 0 0 10~",
  "Shapes 1\nspheroid Au a=5 c=10\nScatterers 1\nSH1 0 0 0 10 0 1 0~",
];

test.each(OUR_LINES)("%j refuses a further word by name, and takes a comment", async (deck) => {
  const errors = await refusalOf(deck.replace("~", " magnetic"));
  const line = deck.split("\n").findIndex((text) => text.includes("~")) + 1;
  expect(errors).toMatchObject([{ cause: expect.stringContaining('"magnetic"'), location: { line } }]);
  await expect(lower(deck.replace("~", " # magnetic"))).resolves.toBeDefined();
});

test.each([" 2", ",magnetic", ", magnetic"])("%j after an emitter is refused", async (surplus) => {
  expect(await refusalOf(OUR_LINES[0].replace("~", surplus))).toMatchObject([{ code: "unused-value" }]);
});

test.each([",", "# an electric dipole"])("%j may end an emitter's last number", async (end) => {
  expect((await lower(OUR_LINES[0].replace("~", end))).codes).toEqual([]);
});

test("a sweep refuses a further word", () => {
  const text = "Sweep r 10 20 2 log\nScatterers 1\nAu 0 0 0 {r}";
  expect(() => expandSweeps({ name: "deck", text })).toThrow(/deck:1:17: "log"/);
});

test("the keywords of TERMS ignore a further word, as TERMS does", async () => {
  const deck =
    "ModeAndScheme 2 1~\nMedium 1.77~\nMultipoleCutoff 4~\nVerbosity 1~\nScatterers 1~\nAu 0 0 0 10~";
  const [plain, wordy] = [await lower(deck.replaceAll("~", "")), await lower(deck.replaceAll("~", " ! why"))];
  expect([wordy.run, wordy.codes]).toEqual([plain.run, []]);
});

test("the lenient keywords are those that the manual has with no †", () => {
  const rows = readFileSync("docs/terms.md", "utf8").matchAll(/^\| (`[^|†]*)\|/gm);
  const unmarked = [...rows].flatMap(([, cell]) => cell.match(/(?<=`)\w+/g) ?? []);
  const names = KEYWORDS.map(({ name }) => name);
  expect(new Set(names.filter((name) => unmarked.includes(name)))).toEqual(LEGACY_KEYWORDS);
});
