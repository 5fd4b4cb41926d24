import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { gaussLegendre } from "../../src/math/quadrature.js";
import { scatterdeck } from "../support/command.js";
import { lower, refusalOf } from "../support/deck-folder.js";
import { relativeDifference } from "../support/numbers.js";
import { scratchFolder } from "../support/scratch-folder.js";

/** Runs a deck, and returns a reader of the rows of its tables. */
function run(deck, files = {}) {
  const folder = scratchFolder({ deck, ...files });
  const { status, stderr } = scatterdeck(folder, "deck");
  expect(status, stderr).toBe(0);
  return (name) =>
    readFileSync(join(folder, `${name}.dat`), "utf8")
      .split("\n")
      .filter((line) => /^\s*\d/.test(line))
      .map((line) => line.trim().split(/\s+/).map(Number));
}

const cluster = (keywords, { mode = 2, scale = 1 } = {}) => `ModeAndScheme ${mode} 1
Wavelength 520
Medium 1.5
MultipoleCutoff 3 6
${keywords}
Shapes 1
spheroid Si a=${14 * scale} c=${22 * scale}
Scatterers 2
Au ${[0, 10, -30, 25].map((length) => length * scale).join(" ")}
SH1 ${[20, 0, 30, 22].map((length) => length * scale).join(" ")} 0.3 1.1 0
`;

test("the matrix, its expansion and the ratios agree with each other and with the cross-sections", () => {
  const table = run(cluster("ScatteringMatrix 7\nScatteringRatios"));
  const [[, extinction]] = table("csExtOA");
  const [[, scattering]] = table("csScaOA");
  const matrix = table("scaMatOA");
  const expansion = table("scaMatOA_expansion");
  expect(matrix.map((row) => row[1])).toEqual([0, 30, 60, 90, 120, 150, 180]);
  expect(expansion.reduce((sum, row) => sum + row[2], 0)).toBeCloseTo(matrix[0][2], 12);
  const [f11, f22, f44] = [2, 7, 17].map((column) => matrix[6][column]);
  const back = scattering * f11;
  const ratios = [scattering / extinction, expansion[1][2] / 3, back, (4 * Math.PI * extinction) / back];
  const expected = [520, ...ratios, (f11 - f22) / (f11 + f22), (f11 + f44) / (f11 - f44)];
  expect(table("scaRatiosOA")[0].map((value, i) => value / expected[i])).toEqual(
    expected.map(() => expect.closeTo(1, 9)),
  );
});

test("the differential cross-section integrates to the scattering cross-section", () => {
  const { nodes, weights } = gaussLegendre(8);
  const rows = Array.from(
    { length: 8 * 16 },
    (_, j) => `${(Math.PI * (j % 16)) / 8} ${Math.acos(nodes[j >> 4])} 0`,
  );
  const angles = `${rows.length}\n${rows.join("\n")}\n`;
  const table = run(cluster("Incidence 0.4 1 0.2 2\nScatteringAngles file angles", { mode: 3 }), { angles });
  const integral = table("diff_Sca_CS").reduce(
    (sum, row, j) => sum + (Math.PI / 8) * weights[j >> 4] * row[4],
    0,
  );
  const [[, scattering]] = run(cluster("Incidence 0.4 1 0.2"))("csSca3R");
  expect(integral / scattering).toBeCloseTo(1, 6);
});

test("a size distribution gives the weighted mean of runs at each size", async () => {
  const deck = cluster("SizeDistribution log-normal 2 0.7 1.2 0.9 0.04\nScatteringMatrix 3");
  const { sizes } = (await lower(deck)).run;
  const [mean, ...parts] = [deck, ...sizes.map(({ scale }) => cluster("ScatteringMatrix 3", { scale }))].map(
    (text) => {
      const table = run(text);
      const [[, scattering]] = table("csScaOA");
      const matrix = table("scaMatOA").flatMap((row) => row.slice(2).map((value) => value * scattering));
      return [table("csExt4L")[0][1], table("csAbs1X_scat001coat0")[0][1], scattering, ...matrix];
    },
  );
  const expected = mean.map((_, i) => sizes.reduce((sum, { weight }, j) => sum + weight * parts[j][i], 0));
  expect(relativeDifference(mean, expected)).toBeLessThan(1e-10);
});

test.each([
  ["SizeDistribution power-law 5 1 0.1", 1, "conflicting-keywords"],
  ["SizeDistribution power-law 5 1 0.1\nDumpCollectiveTmatrix", 2, "conflicting-keywords"],
  ["ScatteringRatios\nGaussianBeam 2000", 2, "conflicting-keywords"],
  ["SizeDistribution gamma 5 2 1 1 0.1", 2, "bad-value"],
  ["SizeDistribution normal 5 1 2", 2, "bad-value"],
  ["SizeDistribution log-normal 5 1 2", 2, "missing-value"],
  ["ScatteringMatrix 1", 2, "bad-value"],
])("%j in mode %i is refused", async (keywords, mode, code) => {
  expect(await refusalOf(cluster(keywords, { mode }))).toMatchObject([{ code }]);
});

test("outside mode 2 the averages are warned of, and not computed", async () => {
  const { codes, run } = await lower(cluster("ScatteringMatrix", { mode: 3 }));
  expect(codes).toEqual(["idle-keyword"]);
  expect(run.requests.randomOrientation).toBeUndefined();
});
