import { Refusal } from "../config/diagnostic.js";
import type { IndexCurve, IndexMaterial } from "../config/material.js";
import { type Complex, complex } from "../math/complex.js";

/** A formula's coefficients, from c(1), and the wavelength in µm. It gives n. */
type Formula = (c: (i: number) => number, l: number) => number;

/** A term whose coefficient is zero is absent, even at its pole. */
const term = (coefficient: number, factor: number): number => (coefficient === 0 ? 0 : coefficient * factor);

/** Σ Cᵢ f(Cᵢ₊₁) for i = first, first + 2, … last. */
function pairs(c: (i: number) => number, first: number, last: number, f: (next: number) => number): number {
  let sum = 0;
  for (let i = first; i <= last; i += 2) sum += term(c(i), f(c(i + 1)));
  return sum;
}

/** The dispersion formulas 1 to 9 of the refractiveindex.info database, and how many coefficients each has. */
export const FORMULAS: readonly { readonly count: number; readonly index: Formula }[] = [
  { count: 17, index: (c, l) => Math.sqrt(1 + c(1) + pairs(c, 2, 16, (p) => l ** 2 / (l ** 2 - p ** 2))) },
  { count: 17, index: (c, l) => Math.sqrt(1 + c(1) + pairs(c, 2, 16, (p) => l ** 2 / (l ** 2 - p))) },
  { count: 17, index: (c, l) => Math.sqrt(c(1) + pairs(c, 2, 16, (p) => l ** p)) },
  {
    count: 17,
    index: (c, l) => {
      const pole = (i: number): number => term(c(i), l ** c(i + 1) / (l ** 2 - c(i + 2) ** c(i + 3)));
      return Math.sqrt(c(1) + pole(2) + pole(6) + pairs(c, 10, 16, (p) => l ** p));
    },
  },
  { count: 11, index: (c, l) => c(1) + pairs(c, 2, 10, (p) => l ** p) },
  { count: 11, index: (c, l) => 1 + c(1) + pairs(c, 2, 10, (p) => 1 / (p - l ** -2)) },
  {
    count: 6,
    index: (c, l) => {
      const u = 1 / (l ** 2 - 0.028);
      return c(1) + term(c(2), u) + term(c(3), u ** 2) + c(4) * l ** 2 + c(5) * l ** 4 + c(6) * l ** 6;
    },
  },
  {
    count: 4,
    index: (c, l) => {
      const ratio = c(1) + term(c(2), l ** 2 / (l ** 2 - c(3))) + c(4) * l ** 2;
      return Math.sqrt((1 + 2 * ratio) / (1 - ratio));
    },
  },
  {
    count: 6,
    index: (c, l) =>
      Math.sqrt(c(1) + term(c(2), 1 / (l ** 2 - c(3))) + term(c(4), (l - c(5)) / ((l - c(5)) ** 2 + c(6)))),
  },
];

/** An end of the range still counts when the change from µm to nm has rounded it by this much. */
const END_TOLERANCE = 1e-12;

export function valueAt(curve: IndexCurve, micrometres: number): number {
  if ("formula" in curve)
    return FORMULAS[curve.formula - 1].index((i) => curve.coefficients[i - 1] ?? 0, micrometres);
  const { wavelengths, values } = curve;
  const above = wavelengths.findIndex((wavelength) => wavelength >= micrometres);
  if (above <= 0) return values[above === 0 ? 0 : values.length - 1];
  const fraction = (wavelengths[above] - micrometres) / (wavelengths[above] - wavelengths[above - 1]);
  return values[above] + fraction * (values[above - 1] - values[above]);
}

/** n + ik at a vacuum wavelength in nm. A wavelength outside the material's range is refused. */
export function indexAt({ name, n, k, range, location }: IndexMaterial, wavelength: number): Complex {
  const micrometres = wavelength / 1000;
  const shown = (value: number): number => Number(value.toPrecision(10));
  if (micrometres < range[0] * (1 - END_TOLERANCE) || micrometres > range[1] * (1 + END_TOLERANCE)) {
    throw new Refusal({
      code: "wavelength-out-of-range",
      cause: `${name} holds from ${shown(1000 * range[0])} to ${shown(1000 * range[1])} nm, which leaves out the wavelength ${shown(wavelength)} nm.`,
      remedy: "Keep the wavelengths, in nm, within that range, or use data that cover them.",
      location,
    });
  }
  const index = complex(valueAt(n, micrometres), k ? valueAt(k, micrometres) : 0);
  if (index.re >= 0 && index.re < Infinity) return index;
  throw new Refusal({
    code: "bad-value",
    cause: `${name} gives no refractive index n ≥ 0 at ${shown(wavelength)} nm.`,
    remedy: "Check its numbers, and the unit of its wavelengths.",
    location,
  });
}
