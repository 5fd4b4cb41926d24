import type { Backend } from "../../linalg/backend.js";
import { block, type ComplexMatrix, zeros } from "../../linalg/matrix.js";
import { abs } from "../../math/complex.js";
import { minus } from "../../math/geometry.js";
import { powerOfTwo } from "../../math/power-of-two.js";
import { modeCount } from "../../waves/modes.js";
import { type Anchor, groupsOf } from "./anchor.js";
import type { BlochWaves } from "./bloch-waves.js";
import { EwaldSums } from "./ewald.js";
import { LatticeTranslation } from "./lattice-translation.js";
import type { Link } from "./links.js";
import { addOrderSum } from "./order-sums.js";
import { Reflection } from "./reflection.js";
import type { Spectrum } from "./spectrum.js";

/** A taper repays its integrals once the plain sum would have this many times its orders' reach. */
const WORTH_TAPERING = 1.5;
/** Keeps the nearest images of a site itself just outside the distance for which the taper is made. */
const JUST_INSIDE = 0.999;

const highestOrder = (anchors: readonly Anchor[]): number =>
  anchors.reduce((most, { order }) => Math.max(most, order), 0);

/**
 * What all the cells of a lattice send to some targets, but for the direct waves of the first cell. Each method adds
 * the matrix to `to`, or with `from` its product with those waves.
 */
export class PeriodicCoupling {
  constructor(
    private readonly bloch: BlochWaves,
    private readonly spectrum: Spectrum,
    private readonly sources: readonly Anchor[],
    private readonly backend: Backend,
  ) {}

  /** @param targets In the order of their rows. */
  add(to: ComplexMatrix, targets: readonly Anchor[], from?: ComplexMatrix): void {
    for (const group of groupsOf(targets, ({ layer }) => layer)) {
      this.addDirect(to, group, from);
      if (this.bloch.stack.top > 0) this.addReflected(to, group, from);
    }
  }

  private addDirect(to: ComplexMatrix, targets: readonly Anchor[], from?: ComplexMatrix): void {
    const [{ layer }] = targets;
    const sources = this.sources.filter((source) => source.layer === layer);
    if (sources.length === 0) return;
    const orders = [highestOrder(targets), highestOrder(sources)];
    const degree = orders[0] + orders[1];
    const smallest = sources.reduce((least, { radius }) => Math.min(least, radius), Infinity);
    // In this unit the sums between small particles stay within the range of a double.
    const unitExponent = Math.min(
      0,
      Math.round(Math.log2(abs(this.bloch.stack.media[layer].left) * smallest)),
    );
    const ewald = new EwaldSums(this.bloch, layer, degree, powerOfTwo(unitExponent));
    const translation = new LatticeTranslation(Math.max(...orders), degree, unitExponent);
    const pairs = targets.flatMap((target) =>
      sources.map((source) => ({ target, source, apart: minus(target.position, source.position) })),
    );
    let own: Float64Array | undefined;
    for (const { target, source, apart } of pairs.sort((a, b) => a.apart[2] - b.apart[2])) {
      if (target === source) own ??= ewald.at(apart);
      const sums = (target === source && own) || ewald.at(apart);
      const [rows, columns] = [modeCount(target.order), modeCount(source.order)];
      const matrix = from ? zeros(rows, columns) : block(to, target.offset, source.offset, rows, columns);
      translation.add(matrix, sums, target, source);
      if (!from) continue;
      const waves = block(from, source.offset, 0, columns, from.columns);
      this.backend.multiply(block(to, target.offset, 0, rows, from.columns), matrix, waves, {
        accumulate: true,
      });
    }
  }

  /**
   * Near a boundary the sum over orders converges slowly. It is then tapered, and what the taper leaves is smooth in κ,
   * so that by Poisson's formula it reaches only the nearest cells, and is integrated for each of them.
   */
  private addReflected(to: ComplexMatrix, targets: readonly Anchor[], from?: ComplexMatrix): void {
    const { spectrum, bloch, sources, backend } = this;
    const orders = highestOrder(targets) + highestOrder(sources);
    const levels = (anchors: readonly Anchor[]): Anchor[] =>
      groupsOf(anchors, ({ position }) => position[2]).map(([one]) => one);
    let end = 0;
    for (const target of levels(targets)) {
      for (const source of levels(sources)) {
        const detour = bloch.stack.detour(target.position[2], source.position[2]);
        end = Math.max(end, spectrum.end({ layers: [target.layer, source.layer], orders, detour }));
      }
    }
    const range = JUST_INSIDE * bloch.lattice.spacing();
    const step = spectrum.taper(range, orders);
    const isCut = !from && targets.some((target) => spectrum.cutFor(target) !== undefined);
    const taper = isCut || end > WORTH_TAPERING * step.to ? step : undefined;
    const weighted = bloch.orders(taper?.to ?? end).map((order) => ({
      ...order,
      weight: ((taper ? spectrum.kept(taper, order.length) : 1) * 2 * Math.PI) / bloch.lattice.area,
    }));
    addOrderSum(to, [targets, sources], weighted, backend, from);
    if (!taper) return;
    const tails = new Reflection(spectrum, this.linksWithin(targets, range), backend, taper);
    if (from) tails.addTo(to, from);
    else tails.addMatrix(to);
  }

  private linksWithin(targets: readonly Anchor[], range: number): Link[] {
    const { bloch } = this;
    return targets.flatMap((target) =>
      this.sources.flatMap((source) => {
        const [dx, dy] = minus(target.position, source.position);
        return bloch.lattice.within([dx, dy], range).map(({ x, y, length }) => ({
          target,
          source,
          distance: length,
          azimuth: Math.atan2(y, x),
          forward: bloch.phaseAt(dx - x, dy - y),
        }));
      }),
    );
  }
}
