import type { GaussianBeam, Incidence, Polarisation, RunConfig } from "../config/run-config.js";
import type { Backend } from "../linalg/backend.js";
import type { Engine } from "../linalg/engine.js";
import { block, type ComplexMatrix, zeros } from "../linalg/matrix.js";
import { distance } from "../math/geometry.js";
import { type Medium, realWavenumber } from "../waves/medium.js";
import { modeCount } from "../waves/modes.js";
import { PlaneWave } from "../waves/plane-wave.js";
import { plainSite, type Site, weighOrders } from "../waves/site.js";
import { Translation } from "../waves/translation.js";
import type { Port } from "./cluster.js";
import { fitsKernel } from "./coupling/choice.js";
import { spreadToPorts } from "./coupling/spreading.js";

/** exp(−BEAM_REACH²) is below rounding. */
const BEAM_REACH = 6.1;
/** Fewer ports do not repay loading the translation kernel. */
const FEWEST_KERNEL_PORTS = 8;

/** The factor on order n of a plane wave that makes it the beam. */
export function beamProfile({ waist }: GaussianBeam, medium: Medium): (n: number) => number {
  const constant = 1 / (realWavenumber(medium) * waist);
  return (n) => Math.exp(-((constant * (n + 0.5)) ** 2));
}

/** The orders of a beam that matter to waves of order `order` as far as `reach` from its focus. */
export function beamOrder({ waist }: GaussianBeam, medium: Medium, reach: number, order: number): number {
  const k = Math.max(medium.left.re, medium.right.re);
  const size = k * reach;
  return Math.ceil(Math.min(BEAM_REACH * k * waist, order + size + 10 * Math.cbrt(size) + 12));
}

/** The incident light: every incidence in every one of the given polarisations, a column each. */
export class Illumination {
  readonly columns: number;
  private readonly incidences: readonly Incidence[];
  private readonly beam?: GaussianBeam;

  constructor(
    config: RunConfig,
    private readonly polarisations: readonly Polarisation[],
    private readonly medium: Medium,
  ) {
    this.incidences = config.incidences;
    this.beam = config.beam;
    this.columns = config.incidences.length * polarisations.length;
  }

  /** The coefficients of the plane waves about each port, in the port's rows of `into`. */
  private addPlaneWaves(ports: readonly Port[], into: ComplexMatrix): void {
    const count = this.polarisations.length;
    for (const [i, { angles }] of this.incidences.entries()) {
      const wave = new PlaneWave(this.medium, angles);
      for (const port of ports) {
        wave.coefficients(
          port,
          this.polarisations,
          block(into, port.offset, i * count, modeCount(port.order), count),
        );
      }
    }
  }

  /** The coefficients of the beams about their focus, where their phase is zero. */
  focused(beam: GaussianBeam, order: number): ComplexMatrix {
    const coefficients = zeros(modeCount(order), this.columns);
    this.addPlaneWaves([{ ...plainSite([0, 0, 0], order), offset: 0 }], coefficients);
    weighOrders(coefficients, order, beamProfile(beam, this.medium));
    return coefficients;
  }

  /** The regular coefficients about each port, in a matrix of `rows` rows. */
  atPorts(ports: readonly Port[], rows: number, engine: Engine): ComplexMatrix {
    const { beam, medium } = this;
    if (!beam || ports.length < FEWEST_KERNEL_PORTS) return this.portByPort(ports, rows, engine.backend);
    const order = ports.reduce(
      (highest, port) =>
        Math.max(highest, beamOrder(beam, medium, distance(port.position, beam.focus), port.order)),
      1,
    );
    const centre = plainSite(beam.focus, order);
    if (![centre, ...ports].every(fitsKernel)) return this.portByPort(ports, rows, engine.backend);
    const incident = zeros(rows, this.columns);
    spreadToPorts({ centre, waves: this.focused(beam, order) }, ports, medium, incident, engine);
    return incident;
  }

  private portByPort(ports: readonly Port[], rows: number, backend: Backend): ComplexMatrix {
    const incident = zeros(rows, this.columns);
    const { beam, medium } = this;
    if (!beam) {
      this.addPlaneWaves(ports, incident);
      return incident;
    }
    const byOrder = new Map<number, ComplexMatrix>();
    for (const port of ports) {
      const order = beamOrder(beam, medium, distance(port.position, beam.focus), port.order);
      const focused = byOrder.get(order) ?? this.focused(beam, order);
      byOrder.set(order, focused);
      const target = block(incident, port.offset, 0, modeCount(port.order), this.columns);
      new Translation("regular", medium, port, plainSite(beam.focus, order)).addTo(target, focused, backend);
    }
    return incident;
  }

  about(site: Site, backend: Backend): ComplexMatrix {
    return this.portByPort([{ ...site, offset: 0 }], modeCount(site.order), backend);
  }
}
