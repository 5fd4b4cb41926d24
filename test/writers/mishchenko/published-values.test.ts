// Mishchenko, Travis & Lacis, Scattering, Absorption, and Emission of Light by Small Particles (2002), and
// Bi, Yang, Kattawar & Mishchenko, J. Quant. Spectrosc. Radiat. Transfer (2013).
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { lowerMishchenkoDeck } from "../../../src/deck/mishchenko/index.js";
import { farFieldOfTarget } from "../../../src/observables/angular/far-field.js";
import { schemeOf } from "../../../src/particles/null-field/schemes.js";
import { isPhysical } from "../../../src/writers/mishchenko/coefficients.js";
import { scatterdeck } from "../../support/command.js";
import { engine } from "../../support/engine.js";
import { scratchFolder } from "../../support/scratch-folder.js";

function run(deck) {
  const folder = scratchFolder({ deck });
  const { status, stderr } = scatterdeck(folder, "deck");
  expect(status, stderr).toBe(0);
  return readFileSync(join(folder, "test"), "utf8");
}

const numbersIn = (text) =>
  text.match(/-?\d*\.\d+(?:D[+-]\d+)?/g).map((word) => Number(word.replace("D", "e")));
const summary = (output) => numbersIn(output.match(/^CEXT.*/m)[0]);
const amplitudes = (output) => numbersIn(output.match(/^S\d\d=.*/gm).join(" "));

/** F11, F22, F33, F44, F12, F34. */
const matrixAt = (output, angle) =>
  numbersIn(output.match(new RegExp(`^ *${angle}\\.00 .*`, "m"))[0]).slice(1);

/** Each value is within so many units of the last digit that is printed for it. */
function expectDigits(values, printed, units, slack = 0) {
  const words = printed.split(" ");
  expect(values).toHaveLength(words.length);
  for (const [i, word] of words.entries()) {
    const allowed = (units + 1e-6) * 10 ** -word.split(".")[1].length + slack;
    expect(Math.abs(values[i] - Number(word)), `${values[i]} for ${word}`).toBeLessThanOrEqual(allowed);
  }
}

test.each([
  [
    "5.281",
    "RAT=0.1, NP=-1, EPS=0.5, DDELT=1D-6",
    "-5.0941 24.402 -1.9425 1.9971 -1.1521 -3.0978 -6.9323 24.748",
  ],
  [
    "5.283",
    "RAT=0.1, NP=4, EPS=0.1, DDELT=1D-5",
    "4.5123 18.092 -1.6350 3.5274 -3.0970 -0.9215 3.2658 18.617",
  ],
  ["5.284", "RAT=1, NP=-3, DDELT=1D-5", "11.307 9.6184 -2.6519 2.3589 -4.9044 -0.6241 9.9947 11.295"],
])("the amplitude matrix is that of the book's Eq. %s", (_, shape, printed) => {
  expectDigits(amplitudes(run(`&ampld LAM=6.283185, ${shape} /`)), printed, 2);
});

// The book's cylinder is not converged: by order 66, S11 and S22 have left its stated accuracy, and they go on.
test("a cylinder whose equations are cut at order 46 gives the book's Eq. 5.282", () => {
  const { particles, scatterers, incidences, requests } = lowerMishchenkoDeck({
    name: "deck",
    text: "&ampld NP=-2 /",
  }).runs[0];
  const problem = {
    shape: particles[0].regions[0].shape,
    wavenumber: 1,
    relativeIndex: { re: 1.5, im: 0.02 },
  };
  const order = 46;
  const scheme = schemeOf("double-double", problem);
  const equations = scheme.discretise(order, scheme.nodesFor(order), engine);
  const tMatrix = {
    structure: "axial",
    order,
    blocks: Array.from({ length: 16 }, (_, m) => equations(m, order)(order)),
  };
  const target = { tMatrix, orientation: scatterers[0].orientation };
  const { amplitudeMatrices } = farFieldOfTarget(target, 1, incidences[0].angles, requests.farField, engine);
  expectDigits([...amplitudeMatrices], "-1.727 19.706 -2.013 -2.398 -0.562 0.247 -3.088 20.401", 2);
});

const POLYDISPERSION =
  "NDISTR=3, NPNAX=1, AXMAX=0.6, B=0.2, RAT=0.5, NP=-1, LAM=0.63, MRR=1.53, MRI=0.008, DDELT=1D-5";

test("polydisperse spheroids give the book's Table 5.9", () => {
  const output = run(`&tmd ${POLYDISPERSION}, EPS=1.8, NKMAX=198 /`);
  expectDigits(numbersIn(output.match(/^R1=.*/m)[0]), "0.245830 1.194170", 1);
  expectDigits(summary(output), "1.87101 1.73760 0.928698 0.702091", 1);
  for (const [angle, printed] of Object.entries({
    0: "30.8948 30.8569 30.8569 30.8190 0.0000 0.0000",
    10: "17.7021 17.6717 17.6513 17.6282 0.0837 0.5816",
    30: "3.1470 3.1251 3.0620 3.0572 0.0839 0.2200",
    60: "0.5079 0.4895 0.4320 0.4353 0.0670 -0.0069",
    90: "0.2244 0.1997 0.1242 0.1338 0.0244 -0.0833",
    120: "0.2318 0.1870 0.0862 0.1063 -0.0267 -0.1192",
    150: "0.1780 0.1281 0.0210 0.0464 0.0120 -0.0512",
    170: "0.1610 0.0994 -0.0658 -0.0187 0.0161 0.0319",
    180: "0.2876 0.1526 -0.1526 -0.0176 0.0000 0.0000",
  })) {
    expectDigits(matrixAt(output, angle), printed, 1);
  }
});

test("polydisperse spheres give the book's Table 5.2", () => {
  const output = run(`&tmd ${POLYDISPERSION}, EPS=1, NKMAX=498 /`);
  expectDigits(summary(output), "1.92604 1.78033 0.924351 0.703689", 1);
  for (const [angle, printed] of Object.entries({
    0: "30.5485 30.5485 0.00000 0.00000",
    30: "3.17426 3.07387 0.08634 0.28530",
    60: "0.60514 0.52727 0.09051 -0.00844",
    90: "0.21054 0.14274 0.03917 -0.04148",
    120: "0.13501 0.06582 0.03002 -0.04153",
    150: "0.23806 0.05207 0.10700 -0.11341",
    170: "0.38436 -0.27524 0.16140 0.10428",
    180: "0.76915 -0.76915 0.00000 0.00000",
  })) {
    const [f11, f22, f33, f44, f12, f34] = matrixAt(output, angle);
    expect([f22, f44]).toEqual([f11, f33]);
    // The file has one decimal fewer than the table.
    expectDigits([f11, f33, f12, f34], printed, 1, 5e-5);
  }
});

test("a spheroid gives Bi's null-field scattering matrix", () => {
  const output = run(
    "&tmd NPNAX=1, NDISTR=4, NKMAX=-1, AXMAX=3.464783, RAT=1, EPS=0.5, LAM=6.283185307, MRR=1.5, MRI=0.1, DDELT=1D-6 /",
  );
  const [extinction, scattering, ...rest] = summary(output);
  const area = Math.PI * 3.464783 ** 2;
  expectDigits([extinction / area, scattering / area, ...rest], "3.2854 2.2903 0.6971 0.8165", 5);
  expectDigits(matrixAt(output, 60), "0.2987 0.2835 0.2156 0.2257 0.0976 0.0596", 5);
  expectDigits(matrixAt(output, 180), "0.0585 0.0329 -0.0329 -0.0074 0.0000 0.0000", 5);
});

test("a spheroid that is nearly round gives Mie's amplitudes", () => {
  const [round, nearly] = ["1", "1.0000001"].map((eps) =>
    amplitudes(run(`&ampld AXI=3, EPS=${eps}, DDELT=1D-7 /`)),
  );
  expect(nearly).toEqual(round.map((value) => expect.closeTo(value, 3)));
});

test("van der Mee and Hovenier's test passes Rayleigh's coefficients and fails impossible ones", () => {
  expect(isPhysical([0.5, 3, 0, 0, Math.sqrt(1.5), 0], 2)).toBe(true);
  expect(isPhysical([5.1, 3, 0, 0, 0, 0], 2)).toBe(false);
  expect(isPhysical([4.5, 4.5, 0, 0, 1, 0], 2)).toBe(false);
});
