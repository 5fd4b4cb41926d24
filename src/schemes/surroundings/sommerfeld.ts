import type { Backend } from "../../linalg/backend.js";
import { block, type ComplexMatrix, columnOf, zeros } from "../../linalg/matrix.js";
import { mul, ONE, powerOfI } from "../../math/complex.js";
import { cylindricalBessel } from "../../math/cylindrical-bessel.js";
import type { ContourRule } from "./contour.js";
import { pairOf, StackWaves } from "./fresnel.js";
import type { DegreeOrder, HalfBlock } from "./half-block.js";
import { Patterns } from "./patterns.js";
import { opposite, type Stack, WAYS, type Way } from "./stack.js";

/** The heights of a target and a source, and the lateral distance between them. */
export interface Placement {
  readonly target: number;
  readonly source: number;
  readonly distance: number;
}

/** One way of leaving the source and one of arriving. The tables have a row for each mode, and columns 2·node + polarisation. */
interface Route {
  readonly arriving: Way;
  readonly leaving: Way;
  readonly received: ComplexMatrix;
  /** It includes what the layers do to the wave, and κ dκ. */
  readonly emitted: ComplexMatrix;
}

/** From so many placements on, the products of the two tables are worth forming once for all. */
const MANY_PLACEMENTS = 4;
/** Entries of the Bessel table for one run of placements, which then stays in the processor's outer cache. */
const TABLE_ENTRIES = 1e6;

function copyColumn(
  table: ComplexMatrix,
  column: number,
  values: Float64Array,
  { places }: DegreeOrder,
): void {
  const { data } = table;
  for (let i = 0, at = 2 * column * table.stride; i < places.length; i++, at += 2) {
    data[at] = values[2 * places[i]];
    data[at + 1] = values[2 * places[i] + 1];
  }
}

/** products[entry, node] = Σ over the polarisations of received[row, node] · emitted[column, node]. */
function multiplyTables(products: ComplexMatrix, received: ComplexMatrix, emitted: ComplexMatrix): void {
  const [a, b, c] = [received.data, emitted.data, products.data];
  const [down, across] = [2 * received.stride, 2 * emitted.stride];
  for (let node = 0, to = 0; node < products.columns; node++) {
    const [first, end] = [2 * node * down, 2 * node * down + 2 * received.rows];
    for (let j = 2 * node * across, last = j + 2 * emitted.rows; j < last; j += 2) {
      // biome-ignore format: the two polarisations of a column
      const tmRe = b[j], tmIm = b[j + 1], teRe = b[j + across], teIm = b[j + across + 1];
      for (let i = first; i < end; i += 2, to += 2) {
        c[to] = a[i] * tmRe - a[i + 1] * tmIm + a[i + down] * teRe - a[i + down + 1] * teIm;
        c[to + 1] = a[i] * tmIm + a[i + 1] * tmRe + a[i + down] * teIm + a[i + down + 1] * teRe;
      }
    }
  }
}

/** Multiplies both columns of each node by that node's factor. */
function weighTable(weighed: ComplexMatrix, table: ComplexMatrix, factors: Float64Array): void {
  const [a, c] = [table.data, weighed.data];
  for (let column = 0, to = 0; column < table.columns; column++) {
    const re = factors[column & ~1];
    const im = factors[column | 1];
    for (let i = 2 * column * table.stride, end = i + 2 * table.rows; i < end; i += 2, to += 2) {
      c[to] = a[i] * re - a[i + 1] * im;
      c[to + 1] = a[i] * im + a[i + 1] * re;
    }
  }
}

/**
 * The coupling through the layers between sites of two kinds, as Sommerfeld's integrals
 *
 *     G_ll′ = 4π i^|Δ| ∫ κ dκ J_|Δ|(κρ) Σ Q_l g P_l′/(k k_z),     Δ = m′ − m,
 *
 * summed over the polarisations and the ways, with g what the layers make of a wave between the two heights. All that
 * depends on the modes is tabulated once, so that the integrals of many placements are one matrix product.
 */
export class SommerfeldIntegrals {
  private readonly waves: readonly StackWaves[];
  private readonly routes: readonly Route[];

  constructor(
    private readonly stack: Stack,
    private readonly layers: readonly [target: number, source: number],
    private readonly layout: HalfBlock,
    private readonly rule: ContourRule,
    private readonly backend: Backend,
  ) {
    const [target, source] = layers;
    this.waves = rule.nodes.map((kappa) => new StackWaves(stack, kappa));
    const table = ({ modes }: DegreeOrder): ComplexMatrix => zeros(modes.length, 2 * rule.nodes.length);
    const leavings = WAYS.filter((way) => stack.outer(way) !== source);
    this.routes = WAYS.filter((way) => stack.outer(opposite(way)) !== target).flatMap((arriving) => {
      const received = table(layout.rows);
      return leavings.map((leaving) => ({ arriving, leaving, received, emitted: table(layout.columns) }));
    });
    this.tabulate();
  }

  private tabulate(): void {
    const { waves, routes } = this;
    const { rows, columns } = this.layout;
    const [target, source] = this.layers;
    const receiver = new Patterns(rows);
    const emitter =
      target === source && rows.exponents === columns.exponents ? receiver : new Patterns(columns);
    const values = new Float64Array(2 * Math.max(rows.modes.length, columns.modes.length));
    for (let node = 0; node < waves.length; node++) {
      receiver.tiltTo(waves[node], target);
      if (emitter !== receiver) emitter.tiltTo(waves[node], source);
      const measure = mul(waves[node].kappa, this.rule.weights[node]);
      for (let polarisation = 0; polarisation < 2; polarisation++) {
        for (let r = 0; r < routes.length; r++) {
          const { arriving, leaving, received, emitted } = routes[r];
          if (r === 0 || received !== routes[r - 1].received) {
            receiver.receive(polarisation, pairOf(arriving, ONE), values, 0);
            copyColumn(received, 2 * node + polarisation, values, rows);
          }
          const carried = waves[node].carry(polarisation, target, source, leaving)[arriving];
          emitter.emit(polarisation, pairOf(leaving, mul(carried, measure)), values, 0);
          copyColumn(emitted, 2 * node + polarisation, values, columns);
        }
      }
    }
  }

  /** A column of `HalfBlock` entries for each placement. */
  at(placements: readonly Placement[]): ComplexMatrix {
    const { layout, waves } = this;
    const blocks = zeros(layout.size, placements.length);
    if (waves.length === 0) return blocks;
    const highest = layout.axial ? 1 : layout.rows.order + layout.columns.order;
    const most = Math.max(MANY_PLACEMENTS, Math.floor(TABLE_ENTRIES / (waves.length * (highest + 1))));
    const run = Math.ceil(placements.length / Math.ceil(placements.length / most));
    const factors = Array.from({ length: highest + 1 }, () => zeros(waves.length, run));
    for (let first = 0; first < placements.length; first += run) {
      const some = placements.slice(first, first + run);
      for (const route of this.routes) {
        for (const [column, placement] of some.entries())
          this.writeFactors(factors, column, placement, route);
        this.addRoute(block(blocks, 0, first, layout.size, some.length), factors, route);
      }
    }
    return blocks;
  }

  /** factors[Δ][node, column] = J_Δ(κρ) · exp(i k_z d) from the source to its boundary and from the target's boundary on. */
  private writeFactors(
    factors: readonly ComplexMatrix[],
    column: number,
    placement: Placement,
    route: Route,
  ): void {
    const { stack, waves } = this;
    const [target, source] = this.layers;
    const last = stack.behind(target, placement.target, route.arriving);
    const first = stack.ahead(source, placement.source, route.leaving);
    const bessel = new Float64Array(2 * factors.length);
    for (let node = 0, at = 2 * column * waves.length; node < waves.length; node++, at += 2) {
      const { kz, kappa } = waves[node];
      const size = Math.exp(-kz[target].im * last - kz[source].im * first);
      const angle = kz[target].re * last + kz[source].re * first;
      const re = angle === 0 ? size : size * Math.cos(angle);
      const im = angle === 0 ? 0 : size * Math.sin(angle);
      cylindricalBessel(
        kappa.re * placement.distance,
        kappa.im * placement.distance,
        factors.length - 1,
        bessel,
      );
      for (let order = 0; order < factors.length; order++) {
        const { data } = factors[order];
        data[at] = re * bessel[2 * order] - im * bessel[2 * order + 1];
        data[at + 1] = re * bessel[2 * order + 1] + im * bessel[2 * order];
      }
    }
  }

  private addRoute(blocks: ComplexMatrix, factors: readonly ComplexMatrix[], route: Route): void {
    const { layout, backend } = this;
    const { rows, columns } = layout;
    const nodes = this.waves.length;
    const count = blocks.columns;
    const many = count >= MANY_PLACEMENTS;
    const widest = [rows.count(0), columns.count(0)];
    const scratch = zeros(nodes, (many ? widest[0] : 2) * widest[1]).data;
    const sums = zeros(widest[0] * widest[1], count).data;
    for (const [m, k] of layout.degrees()) {
      const received = block(route.received, rows.start(m), 0, rows.count(m), 2 * nodes);
      const emitted = block(route.emitted, columns.start(k), 0, columns.count(k), 2 * nodes);
      const weights = block(factors[Math.abs(k - m)], 0, 0, nodes, count);
      const entries = received.rows * emitted.rows;
      const integrals = { rows: entries, columns: count, stride: entries, data: sums };
      if (many) {
        const products = { rows: entries, columns: nodes, stride: entries, data: scratch };
        multiplyTables(products, received, emitted);
        backend.multiply(integrals, products, weights);
      } else {
        for (let j = 0; j < count; j++) {
          const weighed = { ...emitted, stride: emitted.rows, data: scratch };
          weighTable(weighed, emitted, columnOf(weights, j));
          const shape = { rows: received.rows, columns: emitted.rows, stride: received.rows };
          backend.multiply({ ...shape, data: columnOf(integrals, j) }, received, weighed, {
            right: "transpose",
          });
        }
      }
      this.addDegrees(blocks, integrals, m, k);
    }
  }

  private addDegrees({ data, stride }: ComplexMatrix, integrals: ComplexMatrix, m: number, k: number): void {
    const { rows, columns, offsets, firstRows } = this.layout;
    const { re, im } = powerOfI(Math.abs(k - m));
    const sums = integrals.data;
    for (let placement = 0, from = 0; placement < integrals.columns; placement++) {
      for (let column = columns.start(k); column < columns.start(k + 1); column++) {
        let to = 2 * (placement * stride + offsets[column] + rows.start(m) - firstRows[column]);
        for (let row = rows.count(m); row > 0; row--, from += 2, to += 2) {
          data[to] += re * sums[from] - im * sums[from + 1];
          data[to + 1] += re * sums[from + 1] + im * sums[from];
        }
      }
    }
  }
}
