import { PHASE_MATRIX_WIDTH } from "../../config/angular.js";
import type { Polarisation } from "../../config/run-config.js";
import type { Diffraction, DiffractionOrder } from "../../config/surroundings.js";
import { add } from "../../math/complex.js";
import type { Background } from "../../schemes/surroundings/background.js";
import type { BlochWaves, Order } from "../../schemes/surroundings/bloch-waves.js";
import { TE } from "../../schemes/surroundings/fresnel.js";
import { Spectrum } from "../../schemes/surroundings/spectrum.js";
import { DOWN, opposite, UP, type Way } from "../../schemes/surroundings/stack.js";
import { phaseMatricesOf } from "../angular/helicity.js";
import { combined, exitPlane, powerShare, specularBeam } from "./beams.js";
import { channelsOf, type Radiation } from "./radiation.js";

/** Order (0, 0), then square rings outward, each counter-clockwise from (n, −n). */
function ringPlace([i, j]: readonly [number, number]): number {
  const ring = Math.max(Math.abs(i), Math.abs(j));
  const angle = i === ring && j === -ring ? 0 : (Math.atan2(j, i) + 2.25 * Math.PI) % (2 * Math.PI);
  return ring + angle / (2 * Math.PI);
}

/** The orders that go on into a half-space, or would if it did not absorb. */
export function propagatingOrders(bloch: BlochWaves, way: Way): Order[] {
  const k = bloch.stack.media[bloch.stack.outer(way)].left.re;
  return bloch
    .orders(k)
    .filter(({ waves }) => waves.kappa.re < k)
    .sort((a, b) => ringPlace(a.indices) - ringPlace(b.indices));
}

/** The light that leaves a lattice, for one incidence. */
export class LatticeLight {
  /** @param radiation Of this incidence, in LINEAR_X and LINEAR_Y. */
  constructor(
    private readonly radiation: Radiation,
    private readonly background: Background,
    private readonly bloch: BlochWaves,
    private readonly polarisations: readonly Polarisation[],
  ) {}

  /** @param absorption The scatterers' cross-section for each polarisation. */
  diffraction(absorption: readonly number[]): Diffraction {
    const { background, bloch } = this;
    const { stack, way, waves, origin } = background;
    const orders = [this.listed(DOWN), this.listed(UP)] as const;
    const lit = (bloch.lattice.area * waves.flux(TE, origin)) / background.irradiance;
    const total = (rows: readonly (readonly number[])[], p: number): number =>
      rows.reduce((sum, row) => sum + row[p], 0);
    const [reflected, transmitted] = [opposite(way), way].map((each) =>
      orders[each].map(({ efficiencies }) => efficiencies),
    );
    const exitIsClear = stack.isClear(stack.outer(way));
    const hasLossyFilm = stack.media.some(
      ({ index }, layer) => layer !== stack.outer(way) && index.re * index.im > 0,
    );
    const entering = exitIsClear ? transmitted : hasLossyFilm ? this.entering(way) : undefined;
    const shares = absorption.map((area, p) => {
      const [reflectance, absorptance] = [total(reflected, p), area / lit];
      return {
        reflectance,
        absorptance,
        transmittance: entering ? total(entering, p) : 1 - reflectance - absorptance,
      };
    });
    return { orders, shares };
  }

  /** The amplitudes 2πB/A of an order, and its share of the power in each polarisation. */
  private measure(
    order: Order,
    way: Way,
    plane: number,
  ): { amplitudes: Float64Array; efficiencies: number[] } {
    const { radiation, background, bloch } = this;
    const { data } = radiation.amplitudes(order.waves, way, [order.azimuth], plane);
    const amplitudes = data.map((value) => (2 * Math.PI * value) / bloch.lattice.area);
    const isSpecular = order.indices.every((index) => index === 0);
    const efficiencies = this.polarisations.map((polarisation) => {
      const scattered = combined(amplitudes, polarisation);
      const beam = isSpecular && specularBeam(background, polarisation, way, plane);
      return powerShare(
        background,
        order.waves,
        way,
        beam ? scattered.map((part, p) => add(part, beam[p])) : scattered,
      );
    });
    return { amplitudes, efficiencies };
  }

  private listed(way: Way): DiffractionOrder[] {
    const { background, bloch } = this;
    const layer = bloch.stack.outer(way);
    const k = bloch.stack.media[layer].left.re;
    return propagatingOrders(bloch, way).map((order) => {
      const { indices, azimuth, length, waves } = order;
      const tilt = Math.asin(length / k);
      const direction = { theta: way === UP ? tilt : Math.PI - tilt, phi: azimuth };
      if (!bloch.stack.isClear(layer)) {
        const efficiencies = this.polarisations.map(() => 0);
        return { indices, direction, efficiencies, muellerMatrix: new Float64Array(PHASE_MATRIX_WIDTH) };
      }
      const { amplitudes, efficiencies } = this.measure(order, way, 0);
      const factor = waves.flux(TE, layer) / background.waves.flux(TE, background.origin);
      return {
        indices,
        direction,
        efficiencies,
        muellerMatrix: phaseMatricesOf(channelsOf(amplitudes, factor)),
      };
    });
  }

  /**
   * The shares of all orders, evanescent ones too, that enter a half-space that absorbs. Where it holds scatterers, they
   * are taken a radius beyond the farthest.
   */
  private entering(way: Way): number[][] {
    const { stack, anchors } = this.radiation.environment;
    const sign = way === UP ? 1 : -1;
    const beyond = anchors
      .filter(({ layer }) => layer === stack.outer(way))
      .reduce(
        (most, { position, radius }) => Math.max(most, sign * position[2] + radius),
        sign * exitPlane(this.background, way),
      );
    const spectrum = new Spectrum(stack);
    // A power goes as the square of a field, and so as the coupling of a scatterer to its mirror image in the plane.
    const reach = anchors.reduce((most, { layer, order, position }) => {
      const detour = 2 * (beyond - sign * position[2]);
      return Math.max(most, spectrum.end({ layers: [layer, stack.outer(way)], orders: 2 * order, detour }));
    }, this.background.waves.kappa.re * 2);
    return this.bloch.orders(reach).map((order) => this.measure(order, way, sign * beyond).efficiencies);
  }
}
