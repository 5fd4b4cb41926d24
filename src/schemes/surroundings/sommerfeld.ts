import type { Backend } from "../../linalg/backend.js";
import { block, type ComplexMatrix, columnOf, zeros } from "../../linalg/matrix.js";
import { type Complex, mul, ONE, powerOfI, ZERO } from "../../math/complex.js";
import { cylindricalBessel } from "../../math/cylindrical-bessel.js";
import type { ContourRule } from "./contour.js";
import { type Pair, PLANE_POLARISATIONS, StackWaves } from "./fresnel.js";
import type { DegreeOrder, HalfBlock } from "./half-block.js";
import { Patterns } from "./patterns.js";
import { opposite, type Stack, UP, WAYS, type Way } from "./stack.js";

/** The heights of a target and a source, and the lateral distance between them. */
export interface Placement {
  readonly target: number;
  readonly source: number;
  readonly distance: number;
}

/** One way of leaving the source and one of arriving. The tables have a column for each mode, and rows 2·node + polarisation. */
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

const unit = (way: Way, amplitude: Complex): Pair => (way === UP ? [ZERO, amplitude] : [amplitude, ZERO]);

function copyRow(table: ComplexMatrix, row: number, values: Float64Array, { places }: DegreeOrder): void {
  for (let i = 0, at = 2 * row; i < places.length; i++, at += 2 * table.stride) {
    table.data[at] = values[2 * places[i]];
    table.data[at + 1] = values[2 * places[i] + 1];
  }
}

/** products[node, entry] = Σ over the polarisations of received[node, row] · emitted[node, column]. */
function multiplyTables(products: ComplexMatrix, received: ComplexMatrix, emitted: ComplexMatrix): void {
  const [a, b, c] = [received.data, emitted.data, products.data];
  const length = 2 * received.rows;
  for (let column = 0, to = 0; column < emitted.columns; column++) {
    for (let row = 0; row < received.columns; row++) {
      for (let i = row * length, j = column * length, end = i + length; i < end; i += 4, j += 4, to += 2) {
        c[to] = a[i] * b[j] - a[i + 1] * b[j + 1] + a[i + 2] * b[j + 2] - a[i + 3] * b[j + 3];
        c[to + 1] = a[i] * b[j + 1] + a[i + 1] * b[j] + a[i + 2] * b[j + 3] + a[i + 3] * b[j + 2];
      }
    }
  }
}

/** Multiplies both rows of each node by that node's factor. */
function weighTable(weighed: ComplexMatrix, table: ComplexMatrix, factors: Float64Array): void {
  const [a, c] = [table.data, weighed.data];
  for (let column = 0, i = 0; column < table.columns; column++) {
    for (let row = 0; row < table.rows; row++, i += 2) {
      const j = row & ~1;
      c[i] = a[i] * factors[j] - a[i + 1] * factors[j + 1];
      c[i + 1] = a[i] * factors[j + 1] + a[i + 1] * factors[j];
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
    const table = ({ modes }: DegreeOrder): ComplexMatrix => zeros(2 * rule.nodes.length, modes.length);
    this.routes = WAYS.filter((way) => stack.outer(opposite(way)) !== target).flatMap((arriving) =>
      WAYS.filter((way) => stack.outer(way) !== source).map((leaving) => ({
        arriving,
        leaving,
        received: table(layout.rows),
        emitted: table(layout.columns),
      })),
    );
    this.tabulate();
  }

  private tabulate(): void {
    const { rows, columns } = this.layout;
    const [target, source] = this.layers;
    const [receiver, emitter] = [new Patterns(rows), new Patterns(columns)];
    const values = new Float64Array(2 * Math.max(rows.modes.length, columns.modes.length));
    for (const [node, waves] of this.waves.entries()) {
      receiver.tiltTo(waves, target);
      emitter.tiltTo(waves, source);
      const measure = mul(waves.kappa, this.rule.weights[node]);
      for (const { arriving, leaving, received, emitted } of this.routes) {
        for (const polarisation of PLANE_POLARISATIONS) {
          const carried = waves.carryOne(polarisation, target, source, leaving)[arriving];
          receiver.receive(polarisation, unit(arriving, ONE), values, 0);
          copyRow(received, 2 * node + polarisation, values, rows);
          emitter.emit(polarisation, unit(leaving, mul(carried, measure)), values, 0);
          copyRow(emitted, 2 * node + polarisation, values, columns);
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
      const received = block(route.received, 0, rows.start(m), 2 * nodes, rows.count(m));
      const emitted = block(route.emitted, 0, columns.start(k), 2 * nodes, columns.count(k));
      const weights = block(factors[Math.abs(k - m)], 0, 0, nodes, count);
      const entries = received.columns * emitted.columns;
      const integrals = { rows: entries, columns: count, stride: entries, data: sums };
      if (many) {
        const products = { rows: nodes, columns: entries, stride: nodes, data: scratch };
        multiplyTables(products, received, emitted);
        backend.multiply(integrals, products, weights, { left: "transpose" });
      } else {
        for (let j = 0; j < count; j++) {
          const weighed = { ...emitted, data: scratch };
          weighTable(weighed, emitted, columnOf(weights, j));
          const shape = { rows: received.columns, columns: emitted.columns, stride: received.columns };
          backend.multiply({ ...shape, data: columnOf(integrals, j) }, received, weighed, {
            left: "transpose",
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
