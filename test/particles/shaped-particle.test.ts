import { expect, test } from "vitest";
import { judgeAccuracy } from "../../src/particles/shape-accuracy.js";
import { createEngine } from "../../src/run/engine.js";
import { crossSectionsFrom, shaped, tMatrixOf } from "../support/imbedding.js";
import { relativeDifference } from "../support/numbers.js";

const SPHEROID = { kind: "spheroid", a: 70, c: 120 };
const cube = (edge) => ({ kind: "box", x: edge, y: edge, z: edge });

test.each([
  ["a homogeneous spheroid", shaped([[SPHEROID, 2.1, 0]]), "null-field"],
  ["one that asks for imbedding", shaped([[SPHEROID, 2.1, 0]], { method: "imbedding" }), "imbedding"],
  [
    "a coated one",
    shaped([
      [{ ...SPHEROID, a: 30, c: 40 }, 3, 0],
      [SPHEROID, 2.1, 0],
    ]),
    "imbedding",
  ],
  ["a cube", shaped([[cube(110), 1.7, 0]]), "imbedding"],
])("%s is solved without a warning", (_, particle, method) => {
  expect(tMatrixOf(particle)).toMatchObject({ method, warnings: [] });
});

test("imbedding stands in where the null-field method fails, and says so", () => {
  const rough = { kind: "chebyshev", radius: 100, coefficients: [0, 0, 0, 0, 0, 0, 0, 0, 0.6] };
  const { method, error, warnings } = tMatrixOf(shaped([[rough, 1.5, 0]]));
  expect(method).toBe("imbedding");
  expect(error).toBeLessThan(2e-3);
  expect(warnings).toMatchObject([{ code: "imbedding-fallback" }]);
});

test("a null-field method is refused for a shape that it cannot take", () => {
  expect(() => tMatrixOf(shaped([[cube(110), 2, 0]], { method: "null-field" }))).toThrow(
    /takes only a spheroid/,
  );
});

test.each([
  [6400, {}, /would take about \d+ (minutes|hours).*Add method=imbedding/],
  [3e4, { method: "imbedding" }, /GB of memory.*out of reach/],
  [1e12, {}, /out of reach/],
])("a cube of edge %d is refused at once", (edge, options, message) => {
  expect(() => tMatrixOf(shaped([[cube(edge), 2, 0.1]], options))).toThrow(message);
});

test("a permittivity of zero is refused", () => {
  expect(() => tMatrixOf(shaped([[cube(110), 0, 0]]))).toThrow(/imaginary part/);
});

test("a shape of the host's material scatters nothing", () => {
  expect(
    crossSectionsFrom(tMatrixOf(shaped([[cube(110), 1, 0]])))
      .flat()
      .every((area) => area === 0),
  ).toBe(true);
});

test("a missed tolerance gives a warning, and a gross miss a refusal", () => {
  const judge = (error, options) => {
    const warnings = [];
    const attained = { method: "imbedding", error, wavelength: 550, fellBack: false };
    judgeAccuracy(shaped([[cube(110), -5, 2]], options), attained, (warning) => warnings.push(warning.code));
    return warnings;
  };
  expect(judge(0.0019)).toEqual([]);
  expect(judge(0.005)).toEqual(["t-matrix-inaccurate"]);
  expect(() => judge(0.08)).toThrow(/estimated error of 8%, not 0.2%/);
  expect(judge(0.08, { tolerance: 0.1 })).toEqual([]);
});

test("two threads give the T-matrix that one does", () => {
  const particle = shaped([[cube(170), 1.7, 0.1]]);
  const on = createEngine({ backend: "wasm", threads: 2 });
  try {
    const shared = tMatrixOf(particle, { on }).tMatrix.matrix.data;
    expect(relativeDifference(shared, tMatrixOf(particle).tMatrix.matrix.data)).toBeLessThan(1e-12);
  } finally {
    on.close();
  }
});
