import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Refusal } from "../../../src/config/diagnostic.js";
import { roundedUp } from "../../../src/config/stated-error.js";
import {
  abs,
  add,
  complex,
  div,
  entryAt,
  mul,
  ONE,
  scale,
  sqrt,
  sub,
  ZERO,
} from "../../../src/math/complex.js";
import { MieSphere } from "../../../src/particles/mie/sphere.js";
import { nullFieldTMatrix } from "../../../src/particles/null-field/index.js";
import { outgoingTables, regularTables } from "../../../src/particles/null-field/radial-functions.js";
import { RegularParts } from "../../../src/particles/null-field/regular-part.js";
import { schemeOf } from "../../../src/particles/null-field/schemes.js";
import { createEngine } from "../../../src/run/engine.js";
import { mediumOf } from "../../../src/waves/medium.js";
import { modeCount, modeIndex } from "../../../src/waves/modes.js";
import { forEachEntry } from "../../../src/waves/t-matrix.js";
import { engine } from "../../support/engine.js";
import { relativeDifference } from "../../support/numbers.js";
import { dielectric, sphere } from "../../support/runs.js";

const spheroid = (a, c) => ({ kind: "spheroid", a, c });
const cylinder = (radius, length) => ({ kind: "cylinder", radius, length });
const chebyshev = (radius, degree, size) => ({
  kind: "chebyshev",
  radius,
  coefficients: [...Array(degree).fill(0), size],
});

const problemOf = (shape, [re, im = 0], options) => ({
  shape,
  wavenumber: 1,
  relativeIndex: complex(re, im),
  ...options,
});
const solve = (shape, index, options) => nullFieldTMatrix(problemOf(shape, index, options), engine);

function entry({ blocks }, m, [rowType, n], [columnType, k]) {
  const { rows, data } = blocks[m];
  const place = (type, order) => (type * rows) / 2 + order - Math.max(1, m);
  return entryAt(data, place(rowType, n) + place(columnType, k) * rows);
}

/** −Re tr T and Σ|T|² of one block. */
function sumsOf({ rows, data }) {
  let extinction = 0;
  for (let i = 0; i < rows; i++) extinction -= data[2 * i * (rows + 1)];
  return { extinction, scattering: data.reduce((sum, value) => sum + value * value, 0) };
}

const total = ({ blocks }, key) =>
  blocks.reduce((sum, block, m) => sum + (m === 0 ? 1 : 2) * sumsOf(block)[key], 0);

/** In Frobenius's norm, over m ≥ 0 and the orders that both have. */
function distance(got, want) {
  const order = Math.min(got.order, want.order);
  const differences = new Map();
  let squares = 0;
  for (const [t, sign] of [
    [got, 1],
    [want, -1],
  ]) {
    forEachEntry(t, order, (row, column, re, im) => {
      if (row.m < 0 || (re === 0 && im === 0)) return;
      const key =
        modeIndex(row.type, row.n, row.m, order) * modeCount(order) +
        modeIndex(column.type, column.n, column.m, order);
      differences.set(key, add(differences.get(key) ?? ZERO, complex(sign * re, sign * im)));
      if (t === want) squares += re * re + im * im;
    });
  }
  return Math.sqrt([...differences.values()].reduce((sum, value) => sum + abs(value) ** 2, 0) / squares);
}

function refusalOf(shape, index, options) {
  try {
    solve(shape, index, options);
  } catch (error) {
    if (error instanceof Refusal) return error;
    throw error;
  }
  throw new Error("The particle converged.");
}

describe("against other programs", () => {
  test.each(["null-field", "double-double", "discrete-sources"])(
    "%s gives the T-matrix of SMARTIES",
    (method) => {
      const relativeIndex = sqrt(complex(2.56, 0.2));
      const problem = { shape: spheroid(100, 250), wavenumber: (2 * Math.PI) / 600, relativeIndex, method };
      const result = nullFieldTMatrix(problem, engine);
      expect(result.method).toBe(method);
      for (const [m, row, column, re, im] of [
        [0, [0, 1], [0, 1], -0.030965958452, 0.104944848108],
        [0, [1, 1], [1, 1], -0.390909641648, 0.413465835855],
        [1, [1, 1], [1, 1], -0.169435673036, 0.325451002305],
        [1, [0, 1], [1, 2], 0.067012939034, 0.033844724131],
        [0, [1, 1], [1, 3], -0.037870380608, 0.039005507249],
      ]) {
        expect(abs(sub(entry(result.tMatrix, m, row, column), complex(re, im)))).toBeLessThan(2e-8);
      }
    },
  );

  test.each([
    [4, 0, 0.5, complex(47.04007693520165, 2.142564330057592)],
    [12, 2, 0.5, complex(-154920.2783292283, -29139.69215290566)],
    [21, 5, 6, complex(727963599.6795498, 256128666.3150221)],
  ])("F⁺ of orders %i and %i at %f, from its series and by recurrence", (n, k, x, want) => {
    const s = complex(1.5, 0.02);
    const nodes = Float64Array.of(x);
    for (const top of [n, n + 9]) {
      const parts = new RegularParts(s, nodes, top, outgoingTables(nodes, top), regularTables(s, nodes, top));
      const [re, im] = parts.values.map((plane) => x * plane[parts.indexOf(n, k)]);
      expect(abs(sub(complex(re, im), want)) / abs(want)).toBeLessThan(1e-12);
    }
  });
});

describe("limits", () => {
  test.each([
    [0.03, [0.2, 3.1]],
    [4.3, [1.5, 0.02]],
    [11.7, [1.33]],
  ])("a spheroid of aspect ratio 1 and size %f is a Mie sphere", (x, index) => {
    const { re, im } = mul(complex(...index), complex(...index));
    const { particle } = sphere([0, 0, 0], [dielectric(re, im), x]);
    const mie = new MieSphere(particle, 2 * Math.PI, mediumOf(2 * Math.PI, ONE), 30).tMatrix();
    expect(distance(solve(spheroid(x, x), index).tMatrix, mie)).toBeLessThan(1e-8);
  });

  test.each([2.5, 100, 1 / 2.5, 1 / 100])(
    "a tiny spheroid with c/a = %f has its electrostatic polarisabilities",
    (aspect) => {
      const [a, c] = [1e-5, 1e-5 * aspect].map((axis) => axis / Math.max(1, aspect));
      const e = Math.sqrt(Math.abs(1 - aspect ** -2));
      const axial = (aspect > 1 ? Math.atanh(e) / e - 1 : 1 - Math.atan(e) / e) / (aspect * e) ** 2;
      const excess = complex(-11.3, 1.2);
      const { re, im } = sqrt(add(ONE, excess));
      const { tMatrix } = solve(spheroid(a, c), [re, im]);
      for (const [m, depolarisation] of [axial, (1 - axial) / 2].entries()) {
        const want = mul(
          complex(0, (2 / 9) * a * a * c),
          div(excess, add(ONE, scale(excess, depolarisation))),
        );
        expect(abs(sub(entry(tMatrix, m, [1, 1], [1, 1]), want)) / abs(want)).toBeLessThan(1e-7);
      }
    },
  );

  test("a tiny lossless spheroid keeps its extinction, which is 1e-13 of its T-matrix", () => {
    for (const index of [[1.5], [0, 3]]) {
      const { tMatrix } = solve(spheroid(3e-5, 9e-5), index);
      expect(total(tMatrix, "extinction") / total(tMatrix, "scattering")).toBeCloseTo(1, 8);
    }
  });

  test("scattering falls as the square of the contrast, down to none", () => {
    const [weak, weaker, none] = [2 ** -24, 2 ** -40, 0].map((contrast) =>
      total(solve(spheroid(1.7, 2.9), [1 + contrast]).tMatrix, "scattering"),
    );
    expect(weak / weaker / 2 ** 32).toBeCloseTo(1, 6);
    expect(none).toBe(0);
  });
});

describe("the equations themselves, before T is made reciprocal", () => {
  test.each([
    ["plain", { kind: "chebyshev", radius: 2.3, coefficients: [0, 0.04, -0.1, 0.03] }, 26],
    ["cancellation-free", spheroid(4.1, 0.08), 24],
    ["double-double", spheroid(0.7, 4.6), 24],
    ["double-double cancellation-free", spheroid(0.08, 4.1), 24],
    ["discrete-sources", spheroid(0.9, 7.3), 24],
  ])("%s: a lossless body is reciprocal and conserves energy", (name, shape, order) => {
    const scheme = schemeOf(name, problemOf(shape, [1.45]));
    const discretisation = scheme.discretise(order, 2 * scheme.nodesFor(order), engine);
    for (const m of [0, 1, 2]) {
      const block = discretisation(m, order)(order);
      const { rows, data } = block;
      const reciprocal = data.map((_, at) => {
        const [i, j] = [(at >> 1) % rows, Math.floor(at / (2 * rows))];
        return (2 * i < rows === 2 * j < rows ? 1 : -1) * data[2 * (j + i * rows) + (at % 2)];
      });
      const { extinction, scattering } = sumsOf(block);
      expect(relativeDifference(reciprocal, data)).toBeLessThan(1e-6);
      expect(Math.abs(extinction / scattering - 1)).toBeLessThan(1e-6);
    }
  });
});

describe("convergence", () => {
  test("a spheroid is within its tolerance of a far finer result, in T and in absorption", () => {
    const between = (from, to) =>
      fc.integer({ min: 0, max: 1000 }).map((i) => from * (to / from) ** (i / 1000));
    fc.assert(
      fc.property(
        between(0.05, 4),
        between(0.05, 20),
        between(0.3, 3),
        between(0.02, 2),
        (x, aspect, re, im) => {
          const shape = spheroid(x / Math.max(1, aspect), x * Math.min(1, aspect));
          const [coarse, fine] = [1e-4, 1e-9].map(
            (tolerance) => solve(shape, [re, im], { tolerance }).tMatrix,
          );
          const absorption = (t) => total(t, "extinction") - total(t, "scattering");
          expect(distance(coarse, fine)).toBeLessThan(1e-4);
          expect(Math.abs(absorption(coarse) / absorption(fine) - 1)).toBeLessThan(1e-4);
        },
      ),
      { seed: 11, numRuns: 25 },
    );
  });

  test("a fine ripple, which leaves the low orders on a plateau, is not taken for converged", () => {
    const [coarse, fine] = [3e-5, 1e-6].map(
      (tolerance) => solve(chebyshev(0.9, 12, 0.02), [1.5], { tolerance }).tMatrix,
    );
    expect(distance(coarse, fine)).toBeLessThan(3e-5);
  });

  test("a cylinder is within its estimated error, which by default is below 1e-3", () => {
    const { tMatrix, error } = solve(cylinder(1.1, 2.9), [1.5, 0.02]);
    const fine = solve(cylinder(1.1, 2.9), [1.5, 0.02], { tolerance: 5e-5 }).tMatrix;
    expect(error).toBeLessThan(1e-3);
    expect(distance(tMatrix, fine)).toBeLessThan(error);
  });

  test("a flat cylinder, on which doubles fail, goes to double-double", () => {
    const plate = [cylinder(7.75, 1.55), [1.311]];
    expect(refusalOf(...plate, { method: "null-field" }).diagnostics[0].code).toBe("t-matrix-not-converged");
    expect(solve(...plate).method).toBe("double-double");
  });

  test("discrete sources and double-double agree on a prolate spheroid of aspect ratio 10 and size 60", () => {
    const [sources, precise] = ["discrete-sources", undefined].map((method) =>
      solve(spheroid(6, 60), [1.5], { tolerance: 1e-4, method }),
    );
    expect(precise.method).toBe("double-double");
    expect(distance(sources.tMatrix, precise.tMatrix)).toBeLessThan(1e-4);
  });

  test("the order that the caller names cuts a converged T-matrix", () => {
    const whole = solve(spheroid(1.05, 2.6), [1.6, 0.06]).tMatrix;
    const cut = solve(spheroid(1.05, 2.6), [1.6, 0.06], { outputOrder: 2 }).tMatrix;
    expect([cut.order, cut.blocks.length]).toEqual([2, 3]);
    expect(distance(cut, whole)).toBeLessThan(1e-7);
  });

  test("a tolerance that is out of reach is refused with the accuracy reached, and the nearest result", () => {
    const location = { file: "deck", line: 7 };
    const { diagnostics, best } = refusalOf(spheroid(0.4, 2.9), [1.5], {
      tolerance: 1e-17,
      method: "null-field",
      location,
    });
    expect(diagnostics).toMatchObject([{ code: "t-matrix-not-converged", location }]);
    expect(diagnostics[0].cause).toContain(`accuracy reached is ${roundedUp(best.error).toExponential(1)}`);
    expect(best.error).toBeLessThan(1e-11);
  });

  test.each([cylinder(50, 2000), spheroid(1e6, 2e6), spheroid(1e-9, 3), chebyshev(2, 400, 0.5)])(
    "a body that is plainly out of reach is refused: $kind",
    (shape) => {
      const { diagnostics, best } = refusalOf(shape, [1.5]);
      expect(diagnostics[0].cause).toContain("not one digit");
      expect(best).toBeUndefined();
    },
  );
});

test("threads share the blocks of a large particle, and change no bit of them", () => {
  const problem = problemOf(spheroid(66, 58), [1.31, 0.001], { tolerance: 1e-4 });
  const shared = createEngine({ backend: "wasm", threads: 3 });
  const tasks = [];
  const map = (task, inputs) => {
    tasks.push(task.name);
    return shared.team.map(task, inputs);
  };
  try {
    const together = nullFieldTMatrix(problem, { ...engine, team: { size: 3, map } }).tMatrix;
    const alone = nullFieldTMatrix(problem, engine).tMatrix;
    expect(tasks).toContain("particles/null-field/blocks");
    expect(together.blocks.map(({ data }, m) => relativeDifference(data, alone.blocks[m].data))).toEqual(
      alone.blocks.map(() => 0),
    );
  } finally {
    shared.close();
  }
});
