// The folders of inputs/ that no legacy program can run as we do. Each is held to physics, or to a route of its own.
import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { permittivityAt } from "../src/materials/permittivity.js";
import { absSquared, add, complex, div, ONE, phase, scale, sqrt, sub } from "../src/math/complex.js";
import { scatterdeck } from "./support/command.js";
import { dipoleExtinction } from "./support/discrete-dipoles.js";
import { GOLD } from "./support/runs.js";
import { scratchFolder } from "./support/scratch-folder.js";
import { textbookMie } from "./support/textbook-mie.js";

/** The ice crystals are slow on a busy machine. */
const TIMEOUT_MS = 600_000;

const rowsOf = (text) =>
  text
    .split("\n")
    .filter((line) => /^\s*-?\d/.test(line))
    .map((line) => line.trim().split(/\s+/).map(Number));
const expectWithin = (got, want, share) => expect(Math.abs(got / want - 1)).toBeLessThan(share);
const peakOf = (rows, column = 1) => rows.reduce((best, row) => (row[column] > best[column] ? row : best));

/** Runs an example, and gives the readers of what it wrote. */
function runExample(name, deck = "input", edit = (text) => text) {
  const folder = scratchFolder();
  cpSync(join("inputs", name), folder, { recursive: true });
  const text = (file) => readFileSync(join(folder, file), "utf8");
  writeFileSync(join(folder, deck), edit(text(deck)));
  const { status, stderr } = scatterdeck(folder, deck);
  expect(status, stderr).toBe(0);
  return { text, table: (file) => rowsOf(text(file)) };
}

/** The extinction, scattering and absorption of a sphere in a clear host. */
function mie(radius, permittivity, wavelength, host = 1) {
  const k = (2 * Math.PI * Math.sqrt(host)) / wavelength;
  const { re, im } = sqrt(scale(permittivity, 1 / host));
  return textbookMie(k * radius, [re, im]).map((value) => value / k ** 2);
}

/** The side of the regular hexagon through a point, if it has corners along the first axis. */
const hexagonSide = (u, v) =>
  Math.max(Math.abs(u) + Math.abs(v) / Math.sqrt(3), (2 * Math.abs(v)) / Math.sqrt(3));
const inBullet = (along, u, v) => along < 450 && hexagonSide(u, v) < 120 * Math.min(1, along / 150);

function checkCrystal(name, isInside, counts, spacing) {
  const { table } = runExample(name);
  // These grids leave the dipoles 1 to 2.5% off.
  expectWithin(table("csExt1X.dat")[0][1], dipoleExtinction(isInside, counts, spacing, 1.718721, 550), 0.03);
  // Reciprocity ties the two depolarisation ratios of a body with a mirror plane, and the average makes no use of it.
  const [[, , , , , linear, circular]] = table("scaRatiosOA.dat");
  expect(linear).toBeGreaterThan(0.01);
  expectWithin(circular, (2 * linear) / (1 - linear), 1e-3);
}

const CHECKS = {
  "ice-column": (name) =>
    checkCrystal(
      name,
      (x, y, z) => hexagonSide(x, y) < 291.784 && Math.abs(z) < 875.352,
      [16, 16, 48],
      36.473,
    ),

  "hollow-column": (name) =>
    checkCrystal(
      name,
      (x, y, z) => hexagonSide(x, y) < 200 && Math.abs(z) < 200 + hexagonSide(x, y),
      [16, 16, 32],
      25,
    ),

  "bullet-rosette": (name) =>
    checkCrystal(
      name,
      (x, y, z) => inBullet(Math.abs(x), y, z) || inBullet(Math.abs(y), x, z),
      [32, 32, 8],
      28.125,
    ),

  "gold-spheroid-on-glass": (name) => {
    const { table } = runExample(name);
    const [cos, inGlass] = [0.5, Math.sqrt(2.25 - 0.75)];
    const [rs, rp] = [1, 2.25].map((weight) => (weight * cos - inGlass) / (weight * cos + inGlass));
    expect(table("halfSpaces1X.dat")[0][6]).toBeCloseTo(rp ** 2, 12);
    expect(table("halfSpaces2Y.dat")[0][6]).toBeCloseTo(rs ** 2, 12);
    // Ten times smaller, it absorbs across its axis as an electrostatic dipole, in the sum of the incident and the
    // reflected wave. Its image in the glass adds a few per cent.
    const small = runExample(name, "input", (deck) =>
      deck.replace("a=20 c=40", "a=2 c=4").replace("41 40", "4.1 4"),
    );
    const depolarisation = 0.4132;
    for (const [wavelength, absorption] of small.table("csAbs2Y.dat")) {
      const k = (2 * Math.PI) / wavelength;
      const excess = sub(permittivityAt(GOLD, wavelength), ONE);
      const susceptibility = div(excess, add(ONE, scale(excess, depolarisation)));
      const standing = absSquared(add(ONE, scale(phase(2 * k * cos * 4.1), rs)));
      expectWithin(absorption, k * ((4 * Math.PI) / 3) * 2 * 2 * 4 * susceptibility.im * standing, 0.07);
    }
    // Along it the resonance is at ε = −4.76, which retardation and the glass move to the red.
    const resonance = permittivityAt(GOLD, peakOf(table("csExt1X.dat"))[0]).re;
    expect(resonance).toBeLessThan(-4.76);
    expect(resonance).toBeGreaterThan(-7.5);
  },

  "lattice-resonance": (name) => {
    const { table } = runExample(name);
    const powers = table("lattice1X.dat");
    for (const [, , reflected, transmitted, absorbed] of powers)
      expect(reflected + transmitted + absorbed).toBeCloseTo(1, 9);
    const diffracted = table("diffractionOrders.dat").filter(([, , , i, j]) => i !== 0 || j !== 0);
    expect(diffracted.filter(([wavelength]) => wavelength < 675)).toHaveLength(25 * 8);
    for (const [wavelength, , , , , theta] of diffracted)
      expect(Math.sin(theta)).toBeCloseTo(wavelength / 675, 6);
    // Just past the anomaly the array is clear. At its resonance it reflects more than the lone spheres intercept.
    expect(powers.find(([wavelength]) => wavelength === 676)[3]).toBeGreaterThan(0.99);
    const [resonance, , reflected] = peakOf(powers, 2);
    expect(Math.abs(resonance - 710)).toBeLessThan(3);
    expect(reflected).toBeGreaterThan(
      (2 * mie(60, permittivityAt(GOLD, resonance), resonance, 2.25)[0]) / 450 ** 2,
    );
  },

  "non-local-dimer": (name) => {
    const [nonLocal, local] = ["input", "local"].map((deck) => runExample(name, deck).table("csExt1X.dat"));
    const apart = local.map(([at]) => [at, 2 * mie(7.5, permittivityAt(GOLD, at), at, 1.7689)[0]]);
    // Coupling along the axis moves the resonance to the red and strengthens it. Non-locality takes back a part of each.
    const peaks = [apart, nonLocal, local].map((rows) => peakOf(rows));
    for (const column of [0, 1]) {
      expect(peaks[0][column]).toBeLessThan(peaks[1][column]);
      expect(peaks[1][column]).toBeLessThan(peaks[2][column]);
    }
    // Among the interband transitions the free electrons hardly matter.
    expectWithin(nonLocal[0][1], local[0][1], 0.05);
  },

  "soot-aggregates": (name) => {
    const { table, text } = runExample(name);
    const aggregates = text("generated_scatterers.txt")
      .split("Scatterers 30")
      .slice(1)
      .map((rows) => rowsOf(rows.replaceAll("DF1", "")));
    expect(aggregates.map(({ length }) => length)).toEqual(new Array(8).fill(30));
    const distances = aggregates.flatMap((rows) =>
      rows.flatMap((a) => rows.map((b) => Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]))),
    );
    const [absorbed, scattered] = ["csAbsOA.dat", "csScaOA.dat"].map(table);
    // The Rayleigh–Debye–Gans model: monomers that do not couple. In soot, coupling adds a tenth or two.
    for (const [at, [wavelength, absorption]] of absorbed.entries()) {
      const [, scattering, monomer] = mie(15, complex(3.18, 3.08), wavelength);
      const interference =
        distances.reduce((sum, d) => sum + dipoleOverlap((2 * Math.PI * d) / wavelength), 0) / 8;
      expectWithin(absorption, 30 * monomer, 0.25);
      expectWithin(scattered[at][1], interference * scattering, 0.2);
    }
  },

  "mstm4-configuration-average": (name) => {
    const output = runExample(name, "mstm.inp").text("ball.dat");
    const after = (title) => rowsOf(output.slice(output.indexOf(title)));
    const [[, absorption, scattering]] = after("total extinction");
    // Spheres this weak absorb as if alone. The efficiency refers to the sphere of equal volume.
    expectWithin(absorption * Math.PI * 0.64 * 12 ** (2 / 3), 12 * textbookMie(0.8, [1.5, 0.05])[2], 0.05);
    // The forward half of the scattering is summed apart from the table of the matrix.
    const [total, diffuse] = ["azimuthal averaged scattering matrix", "diffuse"].map((title) =>
      after(title)
        .filter(({ length }) => length === 7)
        .slice(0, 19),
    );
    const share = (rows) =>
      rows.slice(1).reduce((sum, row, i) => sum + (ringPower(row) + ringPower(rows[i])) * (Math.PI / 36), 0);
    const [[, forward]] = after("down and up");
    expectWithin(share(total.slice(0, 10)) / share(total), forward / scattering, 0.01);
    // Straight ahead all paths are equal, so no configuration differs from the mean, and no light is diffuse.
    expect(diffuse[0][1]).toBeLessThan(0.1 * diffuse[18][1]);
    expect(total[0][1]).toBeGreaterThan(10 * total[18][1]);
  },
};

/** The mean interference of two equal dipoles u = kd apart, in random orientation, over the power of one. */
function dipoleOverlap(u) {
  if (u === 0) return 1;
  const j0 = Math.sin(u) / u;
  const j2 = (3 / u ** 2 - 1) * j0 - (3 * Math.cos(u)) / u ** 2;
  return j0 ** 2 + j2 ** 2 / 2;
}

function ringPower([degrees, intensity]) {
  return intensity * Math.sin((Math.PI * degrees) / 180);
}

test.each(Object.keys(CHECKS))(
  "inputs/%s obeys the physics that it shows",
  (name) => CHECKS[name](name),
  TIMEOUT_MS,
);

test("every example has a reference, or a check here", () => {
  const checked = [...readdirSync("reference"), ...Object.keys(CHECKS), "README.md"];
  expect(readdirSync("inputs").filter((name) => !checked.includes(name))).toEqual([]);
});
