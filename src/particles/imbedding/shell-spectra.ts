import { dot, rotate } from "../../math/geometry.js";
import { addScaled } from "./arrays.js";
import { type Body, normalAt } from "./body.js";
import { NORMAL_COMPONENTS } from "./normal-forms.js";
import type { Shell } from "./shells.js";
import type { Solid } from "./solids/solid.js";
import { emptySpectra, fillPhases, rings, type Spectrum, type SphereGrid } from "./sphere-grid.js";

/** Rings of rays for each order. They grow with the order, so their error is part of the change between orders. */
const RINGS_PER_ORDER = 12;
/** A slender body needs this many for each unit of slenderness: it subtends a small angle. */
const RINGS_PER_SLENDERNESS = 5;
/** The normal field matters only near the surface, and is smooth there. */
const NORMAL_RINGS_PER_ORDER = 4;
/** A ring of a body of revolution is a single ray, so it can afford more. */
const AXIAL_SURPLUS = 8;

export function ringCount(body: Body, order: number): number {
  const surplus = body.symmetry.fold === Infinity ? AXIAL_SURPLUS : 1;
  return surplus * order * Math.max(RINGS_PER_ORDER, RINGS_PER_SLENDERNESS * body.slenderness);
}

/** The shell that holds a size; the first or the last for one beyond them. */
function shellAt(shells: readonly Shell[], size: number): number {
  let low = 0;
  let high = shells.length - 1;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (size < shells[middle].to) high = middle;
    else low = middle + 1;
  }
  return low;
}

/**
 * For each shell, the part of its thickness that lies in the solid, as a function of direction. This mean keeps
 * the volume right wherever a shell touches a face, an edge or a corner, so the shells need not be fitted to them.
 */
export function fillingSpectra(
  body: Body,
  solid: Solid,
  grid: SphereGrid,
  shells: readonly Shell[],
): Spectrum[] {
  // A ray that leaves the solid fills part of one shell and all those below: gather differences, and sum them last.
  const spectra = emptySpectra(grid, shells.length);
  const phases = new Float64Array(2 * grid.harmonics);
  const sums = shells.map(() => new Float64Array(phases.length));
  for (const ring of rings(grid, ringCount(body, grid.order))) {
    const touched = new Set<number>();
    for (let i = 0; i < ring.count; i++) {
      fillPhases(phases, grid, ring.azimuth(i));
      let sign = 1;
      for (const range of solid.crossings(ring.direction(i))) {
        const size = body.wavenumber * range;
        const k = shellAt(shells, size);
        const filled = Math.max(0, (size - shells[k].from) / (shells[k].to - shells[k].from));
        addScaled(sums[k], phases, sign * filled);
        touched.add(k);
        if (k > 0) {
          addScaled(sums[k - 1], phases, sign * (1 - filled));
          touched.add(k - 1);
        }
        sign = -sign;
      }
    }
    for (const k of touched) {
      ring.project(spectra[k], sums[k], 0);
      sums[k].fill(0);
    }
  }
  for (let k = shells.length - 1; k > 0; k--) addScaled(spectra[k - 1], spectra[k], 1);
  return spectra;
}

/** The spectra of shells twice as thick. */
export function mergedSpectra(grid: SphereGrid, spectra: readonly Spectrum[]): Spectrum[] {
  const merged = emptySpectra(grid, spectra.length / 2);
  for (const [k, spectrum] of spectra.entries()) addScaled(merged[k >> 1], spectrum, 0.5);
  return merged;
}

/** The components of the normal field that the body's form needs, in the middle of each shell. */
export function normalSpectra(body: Body, grid: SphereGrid, shells: readonly Shell[]): Spectrum[][] {
  const components = NORMAL_COMPONENTS[body.form];
  const fields = shells.map(() => emptySpectra(grid, components.length));
  const phases = new Float64Array(2 * grid.harmonics);
  const sums = shells.map(() => components.map(() => new Float64Array(phases.length)));
  for (const ring of rings(grid, NORMAL_RINGS_PER_ORDER * grid.order)) {
    for (let i = 0; i < ring.count; i++) {
      fillPhases(phases, grid, ring.azimuth(i));
      const turn = [ring.azimuth(i) + (grid.symmetry.mirrorAzimuth ?? 0), ring.theta, 0] as const;
      const frame = [ring.direction(i), rotate([1, 0, 0], turn), rotate([0, 1, 0], turn)];
      for (const [k, { from, to }] of shells.entries()) {
        const normal = normalAt(body, frame[0], (from + to) / (2 * body.wavenumber));
        for (let c = 0; c < components.length; c++) {
          let value = 1;
          for (const axis of components[c]) value *= dot(normal, frame[axis]);
          addScaled(sums[k][c], phases, value);
        }
      }
    }
    for (const [k, field] of fields.entries()) {
      for (const [c, axes] of components.entries()) {
        ring.project(field[c], sums[k][c], axes.filter((axis) => axis > 0).length);
        sums[k][c].fill(0);
      }
    }
  }
  return fields;
}
