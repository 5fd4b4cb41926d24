import { expect, test } from "vitest";
import { block, identity, zeros } from "../../../src/linalg/matrix.js";
import { add, entryAt, mul, setEntry } from "../../../src/math/complex.js";
import { minus } from "../../../src/math/geometry.js";
import { buildCluster } from "../../../src/schemes/cluster.js";
import { BlochWaves } from "../../../src/schemes/surroundings/bloch-waves.js";
import { safeDepth } from "../../../src/schemes/surroundings/contour.js";
import { Environment, stackAt } from "../../../src/schemes/surroundings/environment.js";
import { EwaldSums } from "../../../src/schemes/surroundings/ewald.js";
import { Lattice } from "../../../src/schemes/surroundings/lattice.js";
import { PeriodicCoupling } from "../../../src/schemes/surroundings/periodic.js";
import { Spectrum } from "../../../src/schemes/surroundings/spectrum.js";
import { modeCount } from "../../../src/waves/modes.js";
import { Translation } from "../../../src/waves/translation.js";
import { engine } from "../../support/engine.js";
import { relativeDifference, seededNumbers } from "../../support/numbers.js";
import { dielectric, GOLD, sphere } from "../../support/runs.js";
import { indexed, lit, stackOf, surrounded } from "../../support/surroundings.js";

const WAVELENGTH = 200 * Math.PI;
const { backend } = engine;
const CELL = [
  [410, 30],
  [-120, 370],
];

const blochIn = (layers, vectors = CELL) =>
  new BlochWaves(stackAt(layers, WAVELENGTH), new Lattice(vectors), [0.003, -0.0017], 0);
const environmentOf = (spheres, order, surroundings) =>
  buildCluster(surrounded(spheres, order, surroundings), WAVELENGTH).environment;

function matrixOf(environment) {
  const size = environment.anchors.reduce(
    (most, { offset, order }) => Math.max(most, offset + modeCount(order)),
    0,
  );
  const matrix = zeros(size, size);
  environment.coupling(lit(0, 0), backend).addMatrix(matrix);
  return matrix;
}

test.each([
  ["a small cell", indexed(1.3), CELL],
  ["a cell of many wavelengths", indexed(1), CELL.map((vector) => vector.map((x) => 7 * x))],
  ["a medium that absorbs", indexed(1.2, 0.9), CELL],
])("the lattice sums of %s do not depend on Ewald's splitting parameter", (_, material, vectors) => {
  const bloch = blochIn(stackOf(material), vectors);
  for (const point of [
    [0, 0, 0],
    [130, -70, 0],
    [90, 40, 160],
    [0, 0, -900],
  ]) {
    const [usual, ...others] = [1, 0.8, 1.6].map((splitting) =>
      new EwaldSums(bloch, 0, 10, 1, splitting).at(point),
    );
    for (const other of others) expect(relativeDifference(other, usual)).toBeLessThan(1e-9);
  }
});

test("in a medium that absorbs, the lattice's coupling is the plain sum of its translations", () => {
  const layers = stackOf(indexed(1.1, 0.8));
  const { anchors } = environmentOf(
    [sphere([10, 0, 0], [GOLD, 90]), sphere([150, 120, 130], [GOLD, 70])],
    2,
    layers,
  );
  const bloch = blochIn(layers);
  const [ewald, plain] = [zeros(32, 32), zeros(32, 32)];
  new PeriodicCoupling(bloch, new Spectrum(bloch.stack), anchors, backend).add(ewald, anchors);
  for (const { x, y, length } of bloch.lattice.within([0, 0], 4200)) {
    if (length === 0) continue;
    for (const target of anchors) {
      for (const source of anchors) {
        const image = { ...source, position: minus(source.position, [-x, -y, 0]) };
        const { data } = new Translation("outgoing", bloch.stack.media[0], target, image).matrix();
        for (let i = 0; i < 256; i++) {
          const at = target.offset + (i % 16) + 32 * (source.offset + (i >> 4));
          setEntry(plain.data, at, add(entryAt(plain.data, at), mul(bloch.phaseAt(x, y), entryAt(data, i))));
        }
      }
    }
  }
  expect(relativeDifference(ewald.data, plain.data)).toBeLessThan(1e-10);
});

test("across a boundary that hardly reflects, the integrals give the translation of free space", () => {
  const layers = stackOf(indexed(1.2), 0, indexed(1.2 + 1e-13));
  for (const apart of [0, 70, 900, 30_000]) {
    const environment = environmentOf(
      [sphere([0, 0, -60], [GOLD, 60]), sphere([0.6 * apart, 0.8 * apart, 45], [GOLD, 40])],
      5,
      layers,
    );
    const matrix = matrixOf(environment);
    for (const [target, source] of [environment.anchors, environment.anchors.toReversed()]) {
      const free = new Translation("outgoing", environment.stack.media[0], target, source).matrix();
      const integrated = zeros(70, 70);
      backend.multiply(integrated, block(matrix, target.offset, source.offset, 70, 70), identity(70));
      expect(relativeDifference(integrated.data, free.data)).toBeLessThan(1e-9);
    }
  }
});

test("a table over the distance gives what each pair's own integrals give, as a matrix and as a product", () => {
  const next = seededNumbers(4);
  const layers = stackOf(indexed(1.5), -30, GOLD, 0, indexed(1));
  const spheres = Array.from({ length: 30 }, (_, i) =>
    sphere([(i % 6) * 170 + 60 * next(), Math.floor(i / 6) * 170 + 60 * next(), 50], [GOLD, 50]),
  );
  const environment = environmentOf(spheres, 2, layers);
  const matrix = matrixOf(environment);
  const product = zeros(matrix.rows, 16);
  environment
    .coupling(lit(0, 0), backend)
    .addTo(product, block(identity(matrix.rows), 0, 0, matrix.rows, 16));
  expect(relativeDifference(product.data, block(matrix, 0, 0, matrix.rows, 16).data)).toBeLessThan(1e-14);
  for (const j of [1, 8, 15, 29]) {
    const [first, other] = [environment.anchors[0], environment.anchors[j]];
    const pair = matrixOf(new Environment(layers, environment.stack, [first, { ...other, offset: 16 }]));
    const entries = (whole, row) =>
      Array.from({ length: 256 }, (_, i) =>
        entryAt(block(whole, row, 0, 16, 16).data, (i % 16) + whole.stride * (i >> 4)),
      ).flatMap(({ re, im }) => [re, im]);
    expect(relativeDifference(entries(matrix, other.offset), entries(pair, 16))).toBeLessThan(1e-9);
  }
});

test("the path stays above the pole of a backward wave, and refuses one that lies on the axis", () => {
  const depthFor = (loss) =>
    safeDepth(stackAt(stackOf(indexed(1), -10, dielectric(-0.8, loss), 0, indexed(1)), WAVELENGTH));
  // In the electrostatic limit exp(κt) = ±(ε − 1)/(ε + 1), which puts the pole 2 Im ε/((1 − ε²) t) below the axis.
  expect(depthFor(1e-4)).toBeLessThan(2e-4 / (1 - 0.64) / 10);
  expect(() => depthFor(0)).toThrow("unresolved-layers");
});
