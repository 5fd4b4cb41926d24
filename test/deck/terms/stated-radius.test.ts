import { expect, test } from "vitest";
import { lower, refusalOf } from "../../support/deck-folder.js";

const FACES = ["1 3 5", "3 2 5", "2 4 5", "4 1 5", "3 1 6", "2 3 6", "4 2 6", "1 4 6"];

/** An octahedron whose vertices are at `reach` from the origin. */
function octahedron(reach: number): { m: string } {
  const vertices = [0, 1, 2].flatMap((axis) =>
    [reach, -reach].map((value) => `v ${[0, 1, 2].map((at) => (at === axis ? value : 0)).join(" ")}`),
  );
  return { m: [...vertices, ...FACES.map((face) => `f ${face}`)].join("\n") };
}

const deck = (shape: string, radius = 70): string => `Shapes 1\n${shape}\nScatterers 1\nSH1 0 0 0 ${radius}`;

test.each([
  ["um", 0.07],
  ["mm", 7e-5],
  ["m", 7e-8],
])("a mesh drawn in %s is refused, with a remedy that gives it its size", async (unit, reach) => {
  const [{ code, remedy, location }] = await refusalOf(deck("mesh Au file=m"), octahedron(reach));
  const option = /unit=\w+/.exec(remedy)?.[0];
  expect([code, option, location.line]).toEqual(["bad-mesh", `unit=${unit}`, 4]);
  const { run, codes } = await lower(deck(`mesh Au file=m ${option}`), octahedron(reach));
  expect(codes).toEqual([]);
  expect(run.scatterers[0].radius).toBeCloseTo(70, 10);
  expect(Math.min(...run.particles[0].regions[0].shape.mesh.vertices)).toBeCloseTo(-70, 10);
});

test.each([1, 70000])("a mesh that reaches %d is not scaled by R, but refused", async (reach) => {
  const [{ remedy }] = await refusalOf(deck("mesh Au file=m"), octahedron(reach));
  expect(remedy).toMatch(/R does not scale/);
});

test.each([
  ["mesh Au file=m", 140, []],
  ["mesh Au file=m", 1, ["radius-too-small"]],
  ["spheroid Au a=3 c=7", 70, []],
  ["spheroid Au a=0.03 c=0.07", 70, ["suspect-unit"]],
])("%j with R = %d has the warnings %j", async (shape, radius, codes) => {
  expect((await lower(deck(shape, radius), octahedron(70))).codes).toEqual(codes);
});
