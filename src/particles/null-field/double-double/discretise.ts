import { zeros } from "../../../linalg/matrix.js";
import { ONE } from "../../../math/complex.js";
import * as dd from "../../../math/double-double.js";
import * as precise from "../../../math/double-double-complex.js";
import { MAGNETIC } from "../../../waves/modes.js";
import type { Body } from "../body.js";
import {
  type Factor,
  INTEGRANDS,
  type Integrand,
  multiplierOf,
  normalisation,
  placesOfType,
} from "../integrands.js";
import { stretchOf } from "../localised-sources.js";
import type { Discretisation } from "../scheme.js";
import { seriesOrder } from "../spheroid-integrals.js";
import { blockSize, placesOf, placeTransposed, type Wave, waveClasses } from "../wave-classes.js";
import { preciseNodes } from "./nodes.js";
import { PreciseSpheroidIntegrals } from "./spheroid-integrals.js";
import { AngularTables, outgoingSeries, type RadialTables, radialTables, regularSeries } from "./tables.js";
import { ENTRY, storeEntry, Workspace } from "./workspace.js";

/** The transposes of P and Q for one class of waves, by rows. */
interface ClassMatrices {
  readonly waves: readonly Wave[];
  readonly p: Float64Array;
  readonly q: Float64Array;
}

/** The most factors that an integrand has on either side. */
const FACTORS = 4;
/** Vectors to an order: six radial tables of two parts, three angular ones, and the columns' factors. */
const VECTORS_PER_ORDER = 12 + 3 + 2 * FACTORS;

/** P and Q of `integrands.ts`, over C, in double-double arithmetic. */
class PreciseMatrices {
  readonly space: Workspace;
  readonly #s: precise.PreciseComplex;
  /** 1/(s − 1/s) */
  readonly #overContrast: precise.PreciseComplex;
  readonly #outer: RadialTables;
  readonly #inner: RadialTables;
  readonly #angular: AngularTables;
  readonly #lower: PreciseSpheroidIntegrals | undefined;
  readonly #weights: number;
  readonly #slopedWeights: number;
  readonly #scratch: number;
  readonly #row: number;
  readonly #columns: number;

  constructor(body: Body, cancellationFree: boolean, highestOrder: number, count: number) {
    const { profile, s } = body;
    const top = cancellationFree
      ? seriesOrder(s, profile.circumscribedRadius, highestOrder)
      : highestOrder + 1;
    const vectors =
      VECTORS_PER_ORDER * (top + 2) + (cancellationFree ? PreciseSpheroidIntegrals.vectorsFor(top) : 0);
    const nodes = preciseNodes(profile, count, stretchOf(body));
    const space = new Workspace(nodes.length, vectors, 2 * highestOrder);
    const overS = precise.inverse(precise.of(s));
    const overSquare = (x: dd.DoubleDouble): precise.PreciseComplex =>
      precise.inverse({ re: dd.mul(x, x), im: dd.of(0) });
    this.space = space;
    this.#s = precise.of(s);
    this.#overContrast = precise.inverse(precise.sub(this.#s, overS));
    const outer = { s: precise.of(ONE), series: outgoingSeries };
    this.#outer = radialTables(space, nodes, top, outer, overSquare);
    this.#inner = radialTables(space, nodes, top, { s: this.#s, series: regularSeries }, () => overS);
    this.#angular = new AngularTables(space, nodes, highestOrder);
    if (cancellationFree)
      this.#lower = new PreciseSpheroidIntegrals(space, nodes, this.#s, top, [this.#outer, this.#inner]);
    this.#weights = space.vectorOf(nodes.map(({ weight }) => weight));
    this.#slopedWeights = space.vectorOf(nodes.map(({ weight, slope }) => dd.mul(weight, slope)));
    this.#scratch = space.vectors(2);
    this.#row = space.vectors(2 * FACTORS);
    this.#columns = space.vectors(2 * FACTORS * highestOrder);
  }

  of(m: number, order: number, mirrored: boolean): ClassMatrices[] {
    this.#angular.fill(m, order);
    return waveClasses(m, order, mirrored).map((waves) => {
      const length = ENTRY * waves.length ** 2;
      const matrices = { waves, p: new Float64Array(length), q: new Float64Array(length) };
      for (const integrand of INTEGRANDS) {
        if (m > 0 || integrand.rowType === integrand.columnType) this.#integrate(matrices, integrand);
      }
      for (const [i, wave] of waves.entries()) {
        store(matrices, i, i, this.#diagonal(wave, 0), this.#diagonal(wave, 1));
      }
      return matrices;
    });
  }

  #part(table: number, n: number, part: number): number {
    return table + (2 * n + part) * this.space.bytes;
  }

  /** Writes the factors of order n end to end, with the first part of the radial tables and then the second. */
  #setFactors(
    target: number,
    factors: readonly Factor[],
    n: number,
    tables: RadialTables,
    weights?: number,
  ): void {
    const { space } = this;
    for (const [f, factor] of factors.entries()) {
      let angular = this.#angular.at(factor.angular, n);
      if (weights !== undefined) {
        space.setProduct(this.#scratch, angular, weights);
        angular = this.#scratch;
      }
      for (const part of [0, 1]) {
        const radial = this.#part(tables[factor.radial], n, part);
        space.setProduct(
          target + (part * FACTORS + f) * space.bytes,
          angular,
          radial,
          dd.of(multiplierOf(factor, n)),
        );
      }
    }
  }

  #integrate(matrices: ClassMatrices, integrand: Integrand): void {
    const { waves } = matrices;
    const { space } = this;
    const second = FACTORS * space.bytes;
    const columns = placesOfType(waves, integrand.columnType);
    const factorsOf = (j: number): number => this.#columns + 2 * j * second;
    for (const [j, column] of columns.entries()) {
      this.#setFactors(factorsOf(j), integrand.column, waves[column].n, this.#inner);
    }
    for (const row of placesOfType(waves, integrand.rowType)) {
      const { n } = waves[row];
      this.#setFactors(this.#row, integrand.row, n, this.#outer, this.#slopedWeights);
      for (const [j, column] of columns.entries()) {
        if (row === column) continue;
        const k = waves[column].n;
        const integral = (part: number): precise.PreciseComplex => {
          const sum =
            part === 1 && this.#lower && n >= k + 2
              ? this.#lower.integral(waves[row], waves[column], this.#angular, this.#slopedWeights)
              : space.dot(
                  this.#row + part * second,
                  factorsOf(j),
                  factorsOf(j) + second,
                  integrand.row.length,
                );
          if (integrand.rowType !== integrand.columnType) return sum;
          const gap = dd.of((n - k) * (n + k + 1));
          return precise.timesI({ re: dd.div(sum.re, gap), im: dd.div(sum.im, gap) });
        };
        store(matrices, row, column, integral(0), integral(1));
      }
    }
  }

  /** A diagonal entry, with ψₙ(x) for ξₙ(x) if `part` is 0, and with χₙ(x) if it is 1. */
  #diagonal({ type, n }: Wave, part: number): precise.PreciseComplex {
    const { space } = this;
    const [d, pi, tau] = (["d", "pi", "tau"] as const).map((name) => this.#angular.at(name, n));
    const angular = this.#scratch;
    const weights = angular + space.bytes;
    const sum = (f: number, fOrder: number, g: number, gOrder: number): precise.PreciseComplex => {
      space.setProduct(this.#row, weights, this.#part(f, fOrder, part));
      return space.dot(this.#row, this.#part(g, gOrder, 0), this.#part(g, gOrder, 1));
    };
    const outer = this.#outer;
    const inner = this.#inner;
    space.setProduct(angular, pi, pi);
    space.addProduct(angular, tau, tau);
    space.setProduct(weights, angular, this.#weights);
    const [first, second] =
      type === MAGNETIC
        ? [sum(outer.value, n, inner.value, n + 1), sum(outer.value, n + 1, inner.reduced, n)]
        : [
            sum(outer.slope, n, inner.value, n),
            precise.mul(sum(outer.value, n, inner.slope, n), precise.inverse(this.#s)),
          ];
    const entry = precise.mul(precise.sub(second, first), this.#overContrast);
    if (type === MAGNETIC) return precise.timesI(entry);
    space.setProduct(angular, d, tau, dd.of(n * (n + 1)));
    space.setProduct(weights, angular, this.#slopedWeights);
    return precise.timesI(precise.sub(entry, sum(outer.reduced, n, inner.reduced, n)));
  }
}

function store(
  { waves, p, q }: ClassMatrices,
  row: number,
  column: number,
  regular: precise.PreciseComplex,
  irregular: precise.PreciseComplex,
): void {
  const at = ENTRY * (column * waves.length + row);
  storeEntry(p, at, regular);
  storeEntry(q, at, precise.add(regular, precise.timesI(irregular)));
}

export function discretisePrecisely(
  body: Body,
  cancellationFree: boolean,
  highestOrder: number,
  nodes: number,
): Discretisation {
  const matrices = new PreciseMatrices(body, cancellationFree, highestOrder, nodes);
  return (m, limit) => {
    const classes = matrices.of(m, limit, body.profile.mirrored);
    return (order) => {
      const t = zeros(blockSize(m, order), blockSize(m, order));
      for (const { waves, p, q } of classes) {
        const places = placesOf(waves, m, order);
        const solution = matrices.space.solve(q, p, waves.length, places.length);
        // C's factors AₙAₖ were left out of P and Q, which leaves Tₙₖ short of Aₙ/Aₖ.
        const factors = waves.map(({ n }) => normalisation(n));
        for (let at = 0; at < solution.data.length; at++) {
          solution.data[at] *=
            factors[Math.floor(at / (2 * places.length))] / factors[(at >> 1) % places.length];
        }
        placeTransposed(t, places, solution, -1);
      }
      return t;
    };
  };
}
