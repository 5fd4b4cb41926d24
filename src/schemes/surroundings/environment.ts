import { Refusal } from "../../config/diagnostic.js";
import type { Scatterer } from "../../config/particle.js";
import type { Incidence, Polarisation } from "../../config/run-config.js";
import type { Surroundings } from "../../config/surroundings.js";
import type { Backend } from "../../linalg/backend.js";
import { block, type ComplexMatrix, zeros } from "../../linalg/matrix.js";
import { div, ONE } from "../../math/complex.js";
import { addInto } from "../../math/matrix-sums.js";
import { mediumAt } from "../../particles/mie/region.js";
import type { Anchor } from "./anchor.js";
import { Background } from "./background.js";
import { BlochWaves } from "./bloch-waves.js";
import { Lattice } from "./lattice.js";
import type { Link } from "./links.js";
import { rowCount } from "./order-sums.js";
import { PeriodicCoupling } from "./periodic.js";
import { Reflection } from "./reflection.js";
import { Spectrum } from "./spectrum.js";
import { Stack } from "./stack.js";

/** Nearer to a boundary than this share of its radius, a particle's centre is as good as on it. */
const LEAST_CLEARANCE = 0.02;
/** Entries (of 16 bytes) in the stored coupling of a lattice. */
const MOST_LATTICE_ENTRIES = 2.5e8;

/** What the surroundings add to H. */
export interface AddedCoupling {
  /** to += G · from */
  addTo(to: ComplexMatrix, from: ComplexMatrix): void;
  /** matrix += G */
  addMatrix(matrix: ComplexMatrix): void;
}

export function stackAt({ materials, boundaries }: Surroundings, wavelength: number): Stack {
  const media = materials.map((material) => mediumAt(material, wavelength));
  if (media.some(({ active, index }) => active || index.im < 0)) {
    throw new Refusal({
      code: "unsupported-material",
      cause: "A layer, or the medium around a lattice, is optically active or has gain.",
      remedy: "Give each one refractive index, with an imaginary part that is not negative.",
    });
  }
  return new Stack(media, boundaries);
}

/** The layer of a scatterer that is not inside another. */
export function layerOf(stack: Stack, { position, radius, location }: Scatterer): number {
  if (stack.clearance(position[2]) < LEAST_CLEARANCE * radius) {
    throw new Refusal({
      code: "crosses-boundary",
      cause: "This particle has its centre on a boundary between layers, so it lies in neither.",
      remedy: "Move it along z until it lies wholly in one layer.",
      location,
    });
  }
  const layer = stack.layerAt(position[2]);
  if (stack.media[layer].index.re > 0) return layer;
  throw new Refusal({
    code: "unsupported-material",
    cause: "This particle lies in a metal without loss, in which a wave carries no power.",
    remedy: "Give the metal its loss.",
    location,
  });
}

function linkBetween(target: Anchor, source: Anchor): Link {
  const [x, y] = [0, 1].map((axis) => target.position[axis] - source.position[axis]);
  return { target, source, distance: Math.hypot(x, y), azimuth: Math.atan2(y, x), forward: ONE };
}

/** The layers and the lattice around a cluster, at one wavelength. */
export class Environment {
  readonly lattice?: Lattice;
  private readonly spectrum: Spectrum;

  /** @param anchors The ports that lie directly in a layer, in the order of their rows. */
  constructor(
    readonly surroundings: Surroundings,
    readonly stack: Stack,
    readonly anchors: readonly Anchor[],
  ) {
    this.lattice = surroundings.lattice && new Lattice(surroundings.lattice);
    this.spectrum = new Spectrum(stack);
  }

  background(incidence: Incidence): Background {
    return new Background(this.stack, incidence, this.surroundings.phaseHeight ?? 0);
  }

  blochWaves(incidence: Incidence): BlochWaves | undefined {
    if (!this.lattice) return undefined;
    const { lateral, azimuth } = this.background(incidence);
    return new BlochWaves(this.stack, this.lattice, lateral, azimuth);
  }

  /** The regular coefficients of the field without scatterers, with a column for each illumination. */
  incident(
    targets: readonly Anchor[],
    rows: number,
    incidences: readonly Incidence[],
    polarisations: readonly Polarisation[],
  ): ComplexMatrix {
    const count = polarisations.length;
    const waves = zeros(rows, incidences.length * count);
    for (const [i, incidence] of incidences.entries())
      this.background(incidence).addCoefficients(
        targets,
        polarisations,
        block(waves, 0, i * count, rows, count),
      );
    return waves;
  }

  /** Among the anchors. Only that of a lattice depends on the incidence. */
  coupling(incidence: Incidence, backend: Backend): AddedCoupling {
    const { anchors, stack, spectrum } = this;
    const bloch = this.blochWaves(incidence);
    if (bloch) return this.latticeCoupling(bloch, backend);
    // Sorted, so that all the pairs of two kinds of site face the same way and share their tables.
    const sorted = anchors.toSorted((a, b) => a.position[2] - b.position[2] || a.order - b.order);
    const links = sorted.flatMap((target, i) =>
      sorted.slice(0, i + 1).map((source) => ({
        ...linkBetween(target, source),
        // Reciprocity: k_source · G is symmetric.
        backward:
          source === target ? undefined : div(stack.media[source.layer].left, stack.media[target.layer].left),
      })),
    );
    return new Reflection(spectrum, stack.top > 0 ? links : [], backend);
  }

  private latticeCoupling(bloch: BlochWaves, backend: Backend): AddedCoupling {
    const size = rowCount(this.anchors);
    if (size ** 2 > MOST_LATTICE_ENTRIES) {
      throw new Refusal({
        code: "too-large",
        cause: `The cell of this lattice has ${size} unknowns, and at most ${Math.floor(Math.sqrt(MOST_LATTICE_ENTRIES))} fit.`,
        remedy: "Use fewer particles in a cell, or a lower multipole order.",
      });
    }
    const stored = zeros(size, size);
    new PeriodicCoupling(bloch, this.spectrum, this.anchors, backend).add(stored, this.anchors);
    const rowsOf = (waves: ComplexMatrix): ComplexMatrix => block(waves, 0, 0, size, waves.columns);
    return {
      addTo: (to, from) => backend.multiply(rowsOf(to), stored, rowsOf(from), { accumulate: true }),
      addMatrix: (matrix) => addInto(block(matrix, 0, 0, size, size), stored),
    };
  }

  /** Adds, about other sites, the waves `from` the anchors that come by way of a boundary or from another cell. */
  addIndirect(
    to: ComplexMatrix,
    targets: readonly Anchor[],
    from: ComplexMatrix,
    incidence: Incidence,
    backend: Backend,
  ): void {
    const { anchors, spectrum } = this;
    const bloch = this.blochWaves(incidence);
    if (bloch) new PeriodicCoupling(bloch, spectrum, anchors, backend).add(to, targets, from);
    else if (this.stack.top > 0) {
      const links = targets.flatMap((target) => anchors.map((source) => linkBetween(target, source)));
      new Reflection(spectrum, links, backend).addTo(to, from);
    }
  }
}
