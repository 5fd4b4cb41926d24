import { expect, test } from "vitest";
import { ELECTRON_GASES, longitudinalResponse } from "../../src/materials/non-local.js";
import { permittivityAt, refractiveIndices } from "../../src/materials/permittivity.js";
import { abs, complex, mul, sub } from "../../src/math/complex.js";

test.each([
  ["Ag", -4.04343180421, 0.189257218923, -16.1264638121, 0.74941479959],
  ["Au", -1.64965688407, 5.7717630809, -11.4162482529, 1.18590732773],
  ["Pt", -5.16389342398, 9.8361260657, -11.9556132412, 19.3081514955],
  ["Pd", -6.85526692984, 7.55555510425, -14.2487468353, 15.293553619],
  ["Si", 30.8750991821, 4.31118011475, 15.0638766537, 0.147011597504],
  ["Al", -23.2139987691, 4.74765092887, -54.7475012793, 21.8871139186],
  ["Cr", -10.6541816965, 10.7607476128, -6.26861570573, 31.1415334697],
  ["Water", 1.80514001846, 0, 1.77449301481, 0],
  ["Au2", -1.08000004292, 5.80999994278, -11.3100003242, 1.20100001097],
  ["Ag2", -4.26999998093, 0.264999985695, -17.7100002289, 0.591899979115],
])("%s has TERMS's permittivity at 400 and 633 nm", (name, re400, im400, re633, im633) => {
  const material = { kind: "built-in", name };
  expect(abs(sub(permittivityAt(material, 400), complex(re400, im400)))).toBeLessThan(1e-10);
  expect(abs(sub(permittivityAt(material, 633), complex(re633, im633)))).toBeLessThan(1e-10);
});

const table = (first, last) => ({
  kind: "table",
  name: "t.dat",
  wavelengths: Float64Array.of(first, last),
  permittivities: Float64Array.of(2, 0, 3, 1),
});

test("the ends of a table are inside it, also after rounding, and nothing beyond them is", () => {
  expect(permittivityAt(table(400, 600), 600.0000000000001)).toEqual(complex(3, 1));
  expect(permittivityAt({ kind: "built-in", name: "Si" }, 206.6).re).toBeCloseTo(-7.44218, 5);
  expect(() => permittivityAt(table(400, 600), 600.001)).toThrow(/t\.dat runs from 400 to 600 nm.*600\.001/);
});

test("a table that seems to be in other units says so", () => {
  expect(() => permittivityAt(table(0.4, 0.8), 600)).toThrow(/in µm:/);
  expect(() => permittivityAt(table(1.5, 4), 600)).toThrow(/in eV:/);
});

test("a lossless metal has a positive imaginary index", () => {
  const { left, right } = refractiveIndices({ kind: "constant", permittivity: complex(-4, -0) }, 500);
  expect([left, right]).toEqual([complex(0, 2), complex(0, 2)]);
});

test("GNOR gold has the longitudinal wave of a 120-digit solution", () => {
  const index = complex(0.62, 2.081);
  const base = { kind: "constant", permittivity: mul(index, index) };
  const response = longitudinalResponse({ kind: "non-local", base, electrons: ELECTRON_GASES.Au }, 520.9);
  expect(abs(sub(response.boundPermittivity, complex(10.402218, 2.152435)))).toBeLessThan(1e-6);
  expect(abs(sub(response.wavenumber, complex(0.232525, 2.049199)))).toBeLessThan(1e-6);
  expect(longitudinalResponse(base, 520.9)).toBeUndefined();
});
