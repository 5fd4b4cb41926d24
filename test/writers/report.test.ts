import { readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { PointSurvey } from "../../src/writers/report/point-survey.js";
import { readResults } from "../../src/writers/report/read-results.js";
import { scaleFor, ticksOf } from "../../src/writers/report/render/axes.js";
import { renderPage } from "../../src/writers/report/render/page.js";
import { scatterdeck } from "../support/command.js";
import { scratchFolder } from "../support/scratch-folder.js";

const PATIENT = { timeout: 120_000 };
const LABELS = { title: "t", valueLabel: "v", axes: [..."xyz"].map((name) => [name, "nm"]) };

const pageOf = (...figures) =>
  renderPage({ title: "t", subtitle: "", sections: [{ title: "s", figures, values: [] }], texts: {} });
const figuresOf = async (path) => (await readResults(path)).report.sections.flatMap(({ figures }) => figures);

function mapOf([nx, ny, nz], value) {
  const points = Array.from({ length: nx * ny * nz }, (_, at) => [
    at % nx,
    Math.floor(at / nx) % ny,
    Math.floor(at / nx / ny),
  ]);
  const survey = new PointSurvey();
  for (const point of points) survey.add(point);
  const sampler = survey.sampler();
  for (const point of points) sampler.add(point, value(...point));
  return sampler.figure(LABELS);
}

test("a box of points gives its middle slice, and a line gives a curve", () => {
  const slice = mapOf([4, 3, 5], (x, y, z) => 100 * z + 10 * y + x);
  expect([slice.xLabel, slice.yLabel, slice.note]).toEqual(["x (nm)", "z (nm)", "The plane y = 1 (nm)."]);
  expect([...slice.values.subarray(0, 6)]).toEqual([10, 11, 12, 13, 110, 111]);
  expect(mapOf([1, 3, 1], (_, y) => y * y).series[0]).toMatchObject({ x: [0, 1, 2], y: [0, 1, 4] });
});

test("a large map, a long curve and a large cluster make a small page", PATIENT, () => {
  const map = mapOf([700, 600, 1], (x, y) => 2 + Math.sin(x / 9) * Math.cos(y / 13));
  const x = Array.from({ length: 1e5 }, (_, at) => at);
  const curve = { ...map, kind: "lines", series: [{ label: "a", x, y: x.map(Math.sin) }] };
  const bodies = x
    .slice(0, 3e4)
    .map((at) => ({ position: [1, 2, 3].map((k) => 99 * Math.sin(k * at * at)), radius: 1, material: "m" }));
  expect(pageOf(map, curve, { ...map, kind: "geometry", bodies, view: [0, 1] }).length).toBeLessThan(400e3);
});

test("any range of values gets a few ticks within it", () => {
  const value = fc.double({ min: -1e30, max: 1e30, noNaN: true }).map((x) => (Math.abs(x) < 1e-200 ? 0 : x));
  const property = fc.property(value, value, fc.boolean(), (a, b, mayBeLogarithmic) => {
    const scale = scaleFor([a, b], mayBeLogarithmic);
    const slack = 1e-6 * (scale.high - scale.low);
    const ticks = ticksOf(scale, 7);
    return (
      ticks.length >= 2 &&
      ticks.length <= 10 &&
      ticks.every((tick) => tick >= scale.low - slack && tick <= scale.high + slack)
    );
  });
  fc.assert(property, { seed: 10, numRuns: 500 });
});

test.each([
  ["gold-dimer", "Orientation average", 14794.526754],
  ["hdf5-far-field", "Cross-sections, polarisation X"],
  ["hdf5-near-field", "Electric field"],
  ["hdf5-polarimetry", "Scattered light"],
  ["polarimetry-spectrum", "Scattered light", 746.938887706],
  ["averaged-near-field", "Averaged field"],
])("the files that TERMS wrote for %s are drawn", PATIENT, async (name, title, first?) => {
  const figures = await figuresOf(join("reference", name));
  const figure = figures.find((one) => one.title.startsWith(title));
  expect(figure).toBeDefined();
  if (first) expect(figure.series[0].y[0]).toBeCloseTo(first, 6);
  expect(pageOf(...figures)).not.toMatch(/NaN[ ",]|undefined|Infinity/);
});

test(
  "--report draws what plot draws, keeps a deck's markup as text, and leaves no other file",
  PATIENT,
  async () => {
    const deck =
      "# <script>alert(1)</script>\nSweep r 20 30 2\nWavelength 500\nMultipoleCutoff 2\nScatterers 1\nAu 0 0 0 {r}\n";
    const folder = scratchFolder({ deck });
    expect(scatterdeck(folder, "deck", "--report", "--hdf5", "all.h5").status).toBe(0);
    expect(scatterdeck(folder, "plot", "all.h5", "-o", "again.html").status).toBe(0);
    const [page, again] = ["report.html", "again.html"].map((name) =>
      readFileSync(join(folder, name), "utf8"),
    );
    expect(again).toBe(page);
    expect([page.match(/<script/g).length, page.includes("alert(1)")]).toEqual([1, true]);
    expect((await figuresOf(join(folder, "all.h5")))[0].series[0].x).toEqual([20, 25, 30]);
    expect(readdirSync(folder).filter((name) => name.startsWith(".scatterdeck"))).toEqual([
      ".scatterdeck-files",
    ]);
  },
);

test("the text results of a sweep are refused with the way to draw them", async () => {
  await expect(readResults(scratchFolder({ "sweep.dat": "" }))).rejects.toThrow(
    /Plot the folder of one point/,
  );
});

test("what is not a result is refused", PATIENT, async () => {
  const folder = scratchFolder({ "a.h5": "text", "csExtOA.dat": "" });
  for (const path of [
    join(folder, "a.h5"),
    join(folder, "absent"),
    scratchFolder(),
    resolve("reference/mstm4-loops"),
  ])
    await expect(readResults(path)).rejects.toThrow(/nothing-to-plot/);
});
