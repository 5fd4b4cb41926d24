// The null-field matrix, in the form of Somerville, Auguié & Le Ru. Rows have the order n, with ξ = ξₙ(x) at
// x = k r(θ); columns have the order k, with ψ = ψₖ(sx). With Lₙ = n(n + 1), Aₙ = √((2n + 1)/2Lₙ),
// C = AₙAₖ(s² − 1)/s and ⟨f⟩ = ∫ f sin θ dθ:
//
//     Q^MN = C ⟨x′ πₙ dₖ ξ ψ′⟩                     Q^NM = −C ⟨x′ πₙ dₖ ξ′ ψ⟩
//     Q^MM = iC/(Lₙ − Lₖ) ⟨x′ (Lₙ dₙ τₖ − Lₖ τₙ dₖ) ξψ⟩
//     Q^NN = iC/(Lₙ − Lₖ) ⟨x′ (Lₙ dₙ τₖ [ξ′ψ′ + Lₖ ξψ/sx²] − Lₖ τₙ dₖ [ξ′ψ′ + Lₙ ξψ/sx²])⟩
//
// but on the diagonal
//
//     Q^MM = −iAₙ²/s ⟨(πₙ² + τₙ²)(s ξₙ ψₙ₊₁ − ξₙ₊₁ ψₙ)⟩
//     Q^NN = −iAₙ²/s ⟨(πₙ² + τₙ²)(s ξ′ψ − ξψ′) + (s − 1/s) Lₙ x′ dₙ τₙ ξψ/x²⟩
//
// P is Q with ψₙ(x) for ξₙ(x), and T = −P Q⁻¹.
import type { Wave } from "./wave-classes.js";

/** sign · angular function · radial function, times L if `timesL`. "reduced" is ξ/x² in a row, and ψ/s in a column. */
export interface Factor {
  readonly angular: "d" | "pi" | "tau";
  readonly radial: "value" | "slope" | "reduced";
  readonly timesL?: boolean;
  readonly sign?: number;
}

/** Each integrand off the diagonal is a sum of products of a factor of the row and one of the column. */
export interface Integrand {
  readonly rowType: number;
  readonly columnType: number;
  readonly row: readonly Factor[];
  readonly column: readonly Factor[];
}

const curlPair = (radial: Factor["radial"]): Pick<Integrand, "row" | "column"> => ({
  row: [
    { angular: "d", radial, timesL: true },
    { angular: "tau", radial, sign: -1 },
  ],
  column: [
    { angular: "tau", radial },
    { angular: "d", radial, timesL: true },
  ],
});

export const INTEGRANDS: readonly Integrand[] = [
  { rowType: 0, columnType: 0, ...curlPair("value") },
  {
    rowType: 1,
    columnType: 1,
    row: [
      ...curlPair("slope").row,
      { angular: "d", radial: "reduced", timesL: true },
      { angular: "tau", radial: "reduced", timesL: true, sign: -1 },
    ],
    column: [
      ...curlPair("slope").column,
      { angular: "tau", radial: "reduced", timesL: true },
      { angular: "d", radial: "reduced", timesL: true },
    ],
  },
  {
    rowType: 0,
    columnType: 1,
    row: [{ angular: "pi", radial: "value" }],
    column: [{ angular: "d", radial: "slope" }],
  },
  {
    rowType: 1,
    columnType: 0,
    row: [{ angular: "pi", radial: "slope", sign: -1 }],
    column: [{ angular: "d", radial: "value" }],
  },
];

/** The whole number that multiplies a factor of order n. */
export const multiplierOf = ({ timesL, sign = 1 }: Factor, n: number): number =>
  timesL ? sign * n * (n + 1) : sign;

/** Aₙ */
export const normalisation = (n: number): number => Math.sqrt((2 * n + 1) / (2 * n * (n + 1)));

/** Where the waves of one type stand in their class. */
export function placesOfType(waves: readonly Wave[], type: number): number[] {
  const places: number[] = [];
  for (let i = 0; i < waves.length; i++) if (waves[i].type === type) places.push(i);
  return places;
}
