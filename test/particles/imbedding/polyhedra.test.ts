import { expect, test } from "vitest";
import { plus, rotate } from "../../../src/math/geometry.js";
import { solidOf } from "../../../src/particles/imbedding/solids/index.js";
import { denseTMatrix, rotateTMatrix } from "../../../src/waves/t-matrix.js";
import { crossSectionsFrom, imbed, worstError } from "../../support/imbedding.js";
import { insideOut, joined, meshOf, prismMesh } from "../../support/meshes.js";
import { relativeDifference } from "../../support/numbers.js";
import { configOf, solve } from "../../support/runs.js";

const ORDER = 5;
const QUICK = { tolerance: 0.02 };
const entriesOf = ({ tMatrix }) => denseTMatrix(tMatrix, ORDER).matrix.data;
const turned = (angles) => (point) => rotate(point, angles);
const moved = (shift) => (point) => plus(point, shift);
const triangular = imbed(
  [[{ kind: "prism", sides: 3, side: 60 * Math.sqrt(3), length: 110 }, 1.7, 0]],
  QUICK,
);

function clusterOf(tMatrix, positions) {
  const particle = { kind: "imported", tMatrices: [tMatrix] };
  const scatterers = positions.map((position) => ({ particle, position, radius: 82 }));
  const settings = { scheme: "inversion", collectiveOrder: 8, requests: { collectiveTMatrix: true } };
  return { tMatrix: solve(configOf(scatterers, tMatrix.order, settings)).collectiveTMatrix };
}

test("a mesh of a prism agrees with the prism", () => {
  const mesh = imbed([[prismMesh(6, 90, 230), 1.72, 0.1]], QUICK);
  const prism = imbed([[{ kind: "prism", sides: 6, side: 90, length: 230 }, 1.72, 0.1]], QUICK);
  expect(relativeDifference(entriesOf(mesh), entriesOf(prism))).toBeLessThan(1e-9);
});

test.each([
  [[0.37, 0, 0], { fold: 3, parity: "mirror" }],
  [[0, Math.PI / 2, 0], { fold: 2, parity: undefined }],
  [[0, 0.8, 0], { fold: 1, parity: undefined, mirrorAzimuth: 0 }],
  [[0, Math.PI / 2, Math.PI / 2], { fold: 1, parity: "mirror" }],
  [[0.4, 0.9, 1.3], { fold: 1, parity: undefined, mirrorAzimuth: undefined }],
])("a mesh turned by %j, with the symmetry %j, has the turned T-matrix", (angles, symmetry) => {
  const shape = prismMesh(3, 60, 110, turned(angles));
  expect(solidOf(shape).symmetry).toMatchObject(symmetry);
  const expected = { tMatrix: rotateTMatrix(triangular.tMatrix, angles) };
  expect(relativeDifference(entriesOf(imbed([[shape, 1.7, 0]], QUICK)), entriesOf(expected))).toBeLessThan(
    5e-4,
  );
});

test("a tilted box, with only a centre of inversion, has the turned T-matrix", () => {
  const angles = [0.4, 0.9, 1.3];
  const shape = prismMesh(4, 50 * Math.SQRT2, 130, (point) =>
    rotate(rotate(point, [Math.PI / 4, 0, 0]), angles),
  );
  expect(solidOf(shape).symmetry).toEqual({ fold: 1, mirrorAzimuth: undefined, parity: "inversion" });
  const box = imbed([[{ kind: "box", x: 100, y: 100, z: 130 }, 1.7, 0]], QUICK);
  const expected = { tMatrix: rotateTMatrix(box.tMatrix, angles) };
  expect(relativeDifference(entriesOf(imbed([[shape, 1.7, 0]], QUICK)), entriesOf(expected))).toBeLessThan(
    5e-4,
  );
});

test("a twisted prism, with an axis but no mirror, gives the same about another axis", () => {
  const twist = ([x, y, z]) => rotate([x, y, z], [z / 300, 0, 0]);
  const angles = [0, Math.PI / 2, 0];
  const upright = prismMesh(3, 60, 110, twist);
  expect(solidOf(upright).symmetry).toEqual({ fold: 3, mirrorAzimuth: undefined, parity: undefined });
  const lying = imbed([[prismMesh(3, 60, 110, (point) => rotate(twist(point), angles)), 1.7, 0]], QUICK);
  const expected = { tMatrix: rotateTMatrix(imbed([[upright, 1.7, 0]], QUICK).tMatrix, angles) };
  expect(relativeDifference(entriesOf(lying), entriesOf(expected))).toBeLessThan(1e-3);
});

test.each([
  ["on a face", [[0, 0, 55]]],
  [
    "between two parts",
    [
      [0, 0, 125],
      [0, 0, -125],
    ],
  ],
])("with the origin %s, a mesh gives what placed prisms do", (_, positions) => {
  const result = imbed([[joined(...positions.map((at) => prismMesh(3, 60, 110, moved(at)))), 1.7, 0]], QUICK);
  const placed = clusterOf(triangular.tMatrix, positions);
  expect(worstError(crossSectionsFrom(result), crossSectionsFrom(placed))).toBeLessThan(
    result.error + triangular.error,
  );
});

test("a mesh with a cavity is a coat around a core of the host", () => {
  const hollow = imbed([[joined(prismMesh(6, 110, 200), insideOut(prismMesh(6, 50, 120))), 2.1, 0.1]], QUICK);
  const prism = (side, length) => ({ kind: "prism", sides: 6, side, length });
  const coated = imbed(
    [
      [prism(50, 120), 1, 0],
      [prism(110, 200), 2.1, 0.1],
    ],
    QUICK,
  );
  expect(worstError(crossSectionsFrom(hollow), crossSectionsFrom(coated))).toBeLessThan(hollow.error);
});

test("a vertex that is out of place by a thousandth breaks the symmetry", () => {
  const points = [
    [100, 0, 0],
    [0, 100, 0],
    [-100, 0, 0],
    [0, -100, 0],
    [0, 0, 130],
    [0, 0, -130],
  ];
  const faces = [0, 1, 2, 3].flatMap((i) => [
    [i, (i + 1) % 4, 4],
    [(i + 1) % 4, i, 5],
  ]);
  expect(solidOf(meshOf(points, faces)).symmetry).toEqual({ fold: 4, mirrorAzimuth: 0, parity: "mirror" });
  expect(solidOf(meshOf(points.with(1, [0.1, 100, 0.1]), faces)).symmetry).toEqual({
    fold: 1,
    mirrorAzimuth: undefined,
    parity: undefined,
  });
});
