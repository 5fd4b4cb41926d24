import * as dd from "../../../math/double-double.js";
import * as precise from "../../../math/double-double-complex.js";
import type { Factor } from "../integrands.js";
import type { PreciseNode } from "./nodes.js";
import type { Workspace } from "./workspace.js";

/** Each table has two vectors to an order: the real and the imaginary part. */
export type RadialTables = Record<Factor["radial"], number>;

/** Orders beyond the turning point n = |z| that damp a wrong start below 1e-32. */
const settlingOrders = (size: number): number => 24 + Math.ceil(12 * Math.cbrt(size));

/** ψₙ(z) for n = 0 … order, from the ratios ψₙ/ψₙ₋₁ = 1/((2n + 1)/z − ψₙ₊₁/ψₙ). */
export function regularSeries(z: precise.PreciseComplex, order: number): precise.PreciseComplex[] {
  const size = Math.hypot(z.re.hi, z.im.hi);
  const inverse = precise.inverse(z);
  const series = [precise.sin(z)];
  const ratios: precise.PreciseComplex[] = [];
  let ratio = precise.of({ re: 0, im: 0 });
  for (let n = Math.max(order, Math.ceil(size)) + settlingOrders(size); n > 0; n--) {
    ratio = precise.inverse(precise.sub(precise.scale(inverse, dd.of(2 * n + 1)), ratio));
    ratios.push(ratio);
  }
  for (let n = 1; n <= order; n++) series.push(precise.mul(series[n - 1], ratios[ratios.length - n]));
  return series;
}

/** ξₙ(x) = ψₙ(x) + iχₙ(x) for n = 0 … order, with χₙ upward from χ₋₁ = sin x and χ₀ = −cos x. */
export function outgoingSeries({ re: x }: precise.PreciseComplex, order: number): precise.PreciseComplex[] {
  const { sin, cos } = dd.sinCos(x);
  let previous = sin;
  let chi = dd.scale(cos, -1);
  return regularSeries({ re: x, im: dd.of(0) }, order).map(({ re }, n) => {
    const im = chi;
    chi = dd.sub(dd.div(dd.scale(im, 2 * n + 1), x), previous);
    previous = im;
    return { re, im };
  });
}

/** The functions of `series` at z = s x, their derivatives, and the functions times `reduction`. */
export function radialTables(
  space: Workspace,
  nodes: readonly PreciseNode[],
  order: number,
  { s, series }: { s: precise.PreciseComplex; series: typeof regularSeries },
  reduction: (x: dd.DoubleDouble) => precise.PreciseComplex,
): RadialTables {
  const [value, slope, reduced] = [0, 1, 2].map(() => space.vectors(2 * (order + 1)));
  for (const [j, { r }] of nodes.entries()) {
    const z = precise.scale(s, r);
    const inverse = precise.inverse(z);
    const factor = reduction(r);
    const values = series(z, order);
    const store = (table: number, n: number, { re, im }: precise.PreciseComplex): void => {
      space.set(table + 2 * n * space.bytes, j, re);
      space.set(table + (2 * n + 1) * space.bytes, j, im);
    };
    store(value, 0, values[0]);
    for (let n = 1; n <= order; n++) {
      store(value, n, values[n]);
      store(reduced, n, precise.mul(values[n], factor));
      store(slope, n, precise.sub(values[n - 1], precise.scale(precise.mul(values[n], inverse), dd.of(n))));
    }
  }
  return { value, slope, reduced };
}

/** dₙ, πₙ and τₙ by the recurrences of `angular-functions.ts`, but for a factor that is common to all. */
export class AngularTables {
  readonly #tables: Record<Factor["angular"], number>;
  readonly #cos: number;
  readonly #sin: number;
  readonly #one: number;

  constructor(
    private readonly space: Workspace,
    nodes: readonly PreciseNode[],
    order: number,
  ) {
    this.#tables = {
      d: space.vectors(order + 1),
      pi: space.vectors(order + 1),
      tau: space.vectors(order + 1),
    };
    this.#cos = space.vectorOf(nodes.map(({ cos }) => cos));
    this.#sin = space.vectorOf(nodes.map(({ sin }) => sin));
    this.#one = space.vectorOf(nodes.map(() => dd.of(1)));
  }

  at(name: Factor["angular"], n: number): number {
    return this.#tables[name] + n * this.space.bytes;
  }

  fill(m: number, order: number): void {
    if (m === 0) this.#fillZonal(order);
    else this.#fillTesseral(m, order);
  }

  #fillZonal(order: number): void {
    const { space } = this;
    const one = this.#one;
    space.setProduct(this.at("d", 0), one, one);
    space.setProduct(this.at("tau", 0), one, one, dd.of(0));
    for (let n = 1; n <= order; n++) {
      space.setProduct(this.at("pi", n), one, one, dd.of(0));
      space.setProduct(this.at("d", n), this.#cos, this.at("d", n - 1), dd.div(dd.of(2 * n - 1), dd.of(n)));
      if (n > 1) space.addProduct(this.at("d", n), one, this.at("d", n - 2), dd.div(dd.of(1 - n), dd.of(n)));
      space.setProduct(this.at("tau", n), this.#cos, this.at("tau", n - 1));
      space.addProduct(this.at("tau", n), this.#sin, this.at("d", n - 1), dd.of(-n));
    }
  }

  #fillTesseral(m: number, order: number): void {
    const { space } = this;
    const one = this.#one;
    space.setProduct(this.at("pi", 1), one, one);
    for (let n = 2; n <= m; n++) space.setProduct(this.at("pi", n), this.#sin, this.at("pi", n - 1));
    const inverse = dd.div(dd.of(1), dd.of(m));
    let lastRoot = dd.of(0);
    for (let n = m; n <= order; n++) {
      const pi = this.at("pi", n);
      const root = n > m ? dd.sqrt(dd.of(n * n - m * m)) : lastRoot;
      if (n > m) {
        space.setProduct(pi, this.#cos, this.at("pi", n - 1), dd.div(dd.of(2 * n - 1), root));
        space.addProduct(pi, one, this.at("pi", n - 2), dd.div(dd.scale(lastRoot, -1), root));
      }
      space.setProduct(this.at("d", n), this.#sin, pi, inverse);
      space.setProduct(this.at("tau", n), this.#cos, pi, dd.scale(inverse, n));
      space.addProduct(this.at("tau", n), one, this.at("pi", n - 1), dd.mul(root, dd.scale(inverse, -1)));
      lastRoot = root;
    }
  }
}
