import { expect, test } from "vitest";
import { readRefractiveIndex } from "../../src/deck/refractive-index/index.js";
import { permittivityAt } from "../../src/materials/permittivity.js";
import { indexAt } from "../../src/materials/refractive-index.js";
import { lower, refusalOf } from "../support/deck-folder.js";

const read = (text) => readRefractiveIndex({ name: "m.yml", text });
const formula = (number, coefficients) =>
  `  - type: formula ${number}\n    wavelength_range: 0.2 20\n    coefficients: ${coefficients}\n`;
const table = (parts, ...rows) =>
  `  - type: tabulated ${parts}\n    data: |\n${rows.map((row) => `      ${row}\n`).join("")}`;
const file = (...entries) => `REFERENCES: "A. <i>Author</i>"\nDATA:\n${entries.join("")}`;

test.each([
  // Malitson's silica and Schott's N-BK7, at the helium d line.
  [1, "0 0.6961663 0.0684043 0.4079426 0.1162414 0.8974794 9.896161", 587.5618, 1.4584636871],
  [2, "0 1.03961212 0.00600069867 0.231792344 0.0200179144 1.01046945 103.560653", 587.5618, 1.5168000345],
  [3, "2 0.5 -2 0.25 2", 2000, Math.sqrt(2 + 0.125 + 1)],
  [4, "2 3 1 0.5 2 1 3 3 -1 0.25 2", 2000, Math.sqrt(2 + 6 / 3.75 + 8 / (4 - 1 / 3) + 1)],
  [4, "5.913 0.2441 0 0.0803 1 0 0 0 0", 1000, Math.sqrt(5.913 + 0.2441 / 0.9197)],
  [5, "1.3 0.01 -2", 500, 1.34],
  [6, "0.001 0.2 104", 500, 1.003],
  [7, "3.41983 0.159906 -0.123109 1.26878E-6 -1.95104E-9", 10000, 3.4215245577],
  [8, "0.452505 0.09939 0.070537 -0.000150", 600, 2.2531051408],
  [9, "2.51527 0.0240 0.0300 0.020 1.52 0.8771", 600, 1.605403788],
])("formula %i of %s", (number, coefficients, wavelength, n) => {
  expect(indexAt(read(file(formula(number, coefficients))), wavelength).re).toBeCloseTo(n, 9);
});

test("n and k are interpolated before they are squared, from sorted and averaged rows", () => {
  const material = read(file(table("nk", "0.7 3 0", "0.5 1 1", "0.5 1 3")));
  const { re, im } = permittivityAt(material, 600);
  expect([re, im, material.credit]).toEqual([expect.closeTo(3, 12), expect.closeTo(4, 12), "A. Author"]);
});

test("the range is that which n and k share, ends included", () => {
  const material = read(file(formula(5, "1.5"), table("k", "0.1879 0.1", "0.6168 0.2")));
  expect(indexAt(material, 616.8)).toEqual({ re: 1.5, im: expect.closeTo(0.2, 12) });
  expect(() => indexAt(material, 199)).toThrow(/from 200 to 616.8 nm/);
  expect(indexAt(read(file(table("n", "0.633 1.7"))), 633).re).toBe(1.7);
});

function readAndWarn(text) {
  const codes = [];
  const material = readRefractiveIndex({ name: "m.yml", text }, undefined, ({ code }) => codes.push(code));
  return [indexAt(material, 500), codes];
}

test("beside a formula a table of n and k gives k, and is warned of if its n is another", () => {
  const index = { re: 1.34, im: expect.closeTo(0.2, 12) };
  const both = (n) => file(formula(5, "1.3 0.01 -2"), table("nk", "0.4 1.3625 0.1", `0.6 ${n} 0.3`));
  expect(readAndWarn(both(1.3278))).toEqual([index, []]);
  expect(readAndWarn(both(1.4))).toEqual([index, ["unused-value"]]);
});

test("a k that lies outside the range of n is left out, with a warning unless it is zero", () => {
  const apart = (k) => file(formula(5, "1.5"), table("k", "0.18 -0.0000E+00", `0.19 ${k}`));
  expect(readAndWarn(apart(0))).toEqual([{ re: 1.5, im: 0 }, []]);
  expect(readAndWarn(apart(0.1))).toEqual([{ re: 1.5, im: 0 }, ["unused-value"]]);
});

test.each([
  [file(table("k", "0.5 1")), /k but not n/],
  [file(table("n2", "0.5 1")), /m.yml:3: .*nonlinear/],
  [file(table("nk", "0.5 1 0", "0.6 1")), /m.yml:6: The row/],
  [file(table("n", "0.5 1,5")), /m.yml:5: "1,5" is not a number/],
  [file(formula(8, "1 2 3 4 5")), /1 to 4 coefficients/],
  [file(formula(1, "1"), table("n", "0.5 1")), /n twice/],
  ["DATA: [", /not YAML/],
  ["", /no list DATA/],
])("a faulty file is refused (%#)", (text, message) => {
  expect(() => read(text)).toThrow(message);
});

test("a host drops a faint k, warns of a small one, and is refused with a large one", async () => {
  const deck = "Wavelength 500\nMedium DF1\nDielectricFunctions 1\nhost.yml\nScatterers 1\nAu 0 0 0 20\n";
  const host = (k) => ({ "host.yml": file(formula(5, "1.3 0.01 -2"), table("k", `0.4 ${k}`, `0.6 ${k}`)) });
  const { run, codes } = await lower(deck, host(1e-8));
  expect([permittivityAt(run.host, 500), codes]).toEqual([{ re: expect.closeTo(1.34 ** 2, 12), im: 0 }, []]);
  expect((await lower(deck, host(1e-4))).codes).toEqual(["absorbing-host"]);
  expect((await refusalOf(deck, host(0.1)))[0].code).toBe("unsupported-material");
});
