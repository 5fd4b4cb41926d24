// Distributions of spheres, written out again from their formulas, with the mean of textbook Mie theory over each.
import { element, phaseMatricesAt } from "../../src/observables/angular/phase-expansion.js";
import { runText } from "./any-deck.js";
import { meanOverSizes } from "./textbook-mie.js";

/** Each gives the words of `SizeDistribution` on either side of N, the limits, and the density. */
export const logNormal = (from, to, median, variance) => ({
  words: ["log-normal", `${from} ${to} ${median} ${variance}`],
  limits: [from, to],
  density: (x) => Math.exp(-(Math.log(x / median) ** 2) / (2 * variance)) / x,
});
export const gamma = (from, to, a, b) => ({
  words: ["gamma", `${from} ${to} ${a} ${b}`],
  limits: [from, to],
  density: (x) => (x / a) ** (1 / b - 3) * Math.exp(-x / (a * b)),
});
export const modifiedGamma = (from, to, alpha, mode, power) => ({
  words: ["modified-gamma", `${from} ${to} ${alpha} ${mode} ${power}`],
  limits: [from, to],
  density: (x) => x ** alpha * Math.exp((-alpha / power) * (x / mode) ** power),
});
export function powerLaw(from, to) {
  const mean = (to - from) / Math.log(to / from);
  return {
    words: ["power-law", `${mean} ${(from + to) / (2 * mean) - 1}`],
    limits: [from, to],
    density: (x) => x ** -3,
  };
}
export const modifiedPowerLaw = (knee, to, alpha) => ({
  words: ["modified-power-law", `${knee} ${to} ${alpha}`],
  limits: [1e-8 * knee, to],
  density: (x) => (x <= knee ? 1 : (x / knee) ** alpha),
});

/** Scattering angles, of which the program watches only the first and the last. */
const ANGLES = [0, 45, 140, 175, 180].map((degrees) => (Math.PI * degrees) / 180);

/** A deck in which k = 1, so that a scale is a size parameter. */
export function sphereDeck({ words: [law, numbers] }, count, [n, k], head = "MultipoleCutoff auto 1e-8") {
  const sizes = `SizeDistribution ${law} ${count} ${numbers}`;
  const material = `DielectricFunctions 1|"${n * n - k * k} ${2 * n * k}"`;
  return `ModeAndScheme 2 1|Wavelength ${2 * Math.PI}|${head}|${sizes}|${material}|Scatterers 1|DF1 0 0 0 1`;
}

/** The largest relative error of a run's cross-sections and, if it has a scattering matrix, of its intensities. */
export function trueError(result, { limits, density }, index, steps) {
  const { orientationAverage, randomOrientation } = result;
  const want = meanOverSizes(density, limits, steps, index, randomOrientation ? ANGLES.map(Math.cos) : []);
  const got = ["extinction", "scattering", "absorption"].map((kind) => orientationAverage.mean[kind][0]);
  if (randomOrientation) {
    const matrices = phaseMatricesAt(randomOrientation.expansion, Float64Array.from(ANGLES));
    got.push(...ANGLES.map((_, at) => matrices[16 * at + element(11)]));
  }
  const scales = want.map((value, at) => Math.abs(value) + (at === 2 ? 1e-3 * want[0] : 0));
  return Math.max(...got.map((value, at) => Math.abs(value - want[at]) / scales[at]));
}

export const runSpheres = (...deck) => runText(sphereDeck(...deck));

/** A fine aerosol with far tails, whose mean scattering is 6318 nm². */
export const aerosolDeck = (count, order) =>
  `ModeAndScheme 2 1|Wavelength 550|MultipoleCutoff ${order}|SizeDistribution log-normal ${count} 2.5 30000 35 0.445996|DielectricFunctions 1|"2.25 0"|Scatterers 1|DF1 0 0 0 1`;
