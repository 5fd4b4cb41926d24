import { expect, test } from "vitest";
import { zeros } from "../../../src/linalg/matrix.js";
import { complex, ONE } from "../../../src/math/complex.js";
import { ORIGIN } from "../../../src/math/geometry.js";
import { nullFieldTMatrix } from "../../../src/particles/null-field/index.js";
import { spheroidField } from "../../../src/particles/null-field/surface-fields/index.js";
import { RadiatedField } from "../../../src/particles/null-field/surface-fields/radiated-field.js";
import { modeCount, modeIndex } from "../../../src/waves/modes.js";
import { plainSite } from "../../../src/waves/site.js";
import { forEachEntry } from "../../../src/waves/t-matrix.js";
import { WaveField } from "../../../src/waves/wave-field.js";
import { engine } from "../../support/engine.js";
import { relativeDifference, seededMatrix } from "../../support/numbers.js";

const ORDER = 3;
const exciting = seededMatrix(modeCount(ORDER), 1, 3);

test.each([
  [21, 83],
  [97, 12],
])("outside its circumscribing sphere, the spheroid %i by %i radiates its outgoing series", (a, c) => {
  const problem = { shape: { kind: "spheroid", a, c }, wavenumber: 0.017, relativeIndex: complex(0.3, 2.4) };
  const order = 24;
  const { tMatrix } = nullFieldTMatrix({ ...problem, outputOrder: order }, engine);
  const scattered = new Float64Array(2 * modeCount(order));
  forEachEntry(tMatrix, order, (row, column, re, im) => {
    if (column.n > ORDER) return;
    const [to, from] = [
      modeIndex(row.type, row.n, row.m, order),
      modeIndex(column.type, column.n, column.m, ORDER),
    ];
    scattered[2 * to] += re * exciting.data[2 * from] - im * exciting.data[2 * from + 1];
    scattered[2 * to + 1] += re * exciting.data[2 * from + 1] + im * exciting.data[2 * from];
  });

  const { surface } = spheroidField(problem, exciting, ORDER, engine);
  const radiated = new RadiatedField(structuredClone(surface));
  const waves = new WaveField(order);
  const family = {
    ...plainSite(ORIGIN, order),
    kind: "outgoing",
    wavenumber: complex(0.017),
    index: ONE,
    character: "transverse",
  };
  for (const point of [
    [130, -170, 110],
    [0, 0, -260],
    [-900, 40, 0],
  ]) {
    const want = new Float64Array(12);
    waves.moveTo(family, point);
    waves.addField(scattered, 0, want, 0);
    const got = zeros(1, 6);
    engine.backend.multiply(got, surface.mixture, radiated.at(point), { left: "transpose" });
    expect(relativeDifference(got.data, want)).toBeLessThan(1e-7);
  }
});

test("a surface field that does not converge is withheld", () => {
  const problem = {
    shape: { kind: "spheroid", a: 1.5, c: 15 },
    wavenumber: 1,
    relativeIndex: complex(0.1, 4),
  };
  expect(spheroidField(problem, exciting, ORDER, engine)).toBeUndefined();
});
