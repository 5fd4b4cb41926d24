import type { Backend } from "../../../linalg/backend.js";
import type { Engine } from "../../../linalg/engine.js";
import { block, type ComplexMatrix, copyInto, sharedZeros, zeros } from "../../../linalg/matrix.js";
import { modeCount, modeIndex } from "../../../waves/modes.js";
import { modesOfDegree } from "../../../waves/t-matrix.js";
import { bodyOf, type NullFieldProblem } from "../body.js";
import type { Channels } from "./channels.js";
import { internalField } from "./internal-field.js";
import type { RadiatingSurface } from "./radiated-field.js";
import { currentsOf } from "./surface-currents.js";

/** A spheroid's response to some exciting waves, in its own axes, valid on both sides of its surface. */
export interface SpheroidField {
  /** The total field inside, as regular waves of the spheroid's wavenumber, a column for each exciting one. */
  readonly internal: { readonly order: number; readonly coefficients: ComplexMatrix };
  /** For a `RadiatedField`. */
  readonly surface: RadiatingSurface;
}

/** The change of the surface field, relative to its largest value, that is aimed at, and the most that is let pass. */
const AIM = 1e-7;
const ACCEPTABLE = 1e-4;

/** A panel interpolates about this many orders' worth of ripples to the accuracy aimed at. */
const ORDERS_PER_PANEL = 3;

function mixedCoefficients(all: readonly Channels[], backend: Backend): ComplexMatrix {
  const [{ order, mixture }] = all;
  const mixed = zeros(modeCount(order), mixture.columns);
  for (const { m, coefficients, mixture } of all) {
    const part = zeros(coefficients.rows, mixture.columns);
    backend.multiply(part, coefficients, mixture);
    for (const [i, { type, n }] of modesOfDegree(m, order).entries()) {
      copyInto(
        block(mixed, modeIndex(type, n, m, order), 0, 1, mixed.columns),
        block(part, i, 0, 1, part.columns),
      );
    }
  }
  return mixed;
}

function stackedMixtures(all: readonly Channels[]): ComplexMatrix {
  const rows = all.reduce((sum, { mixture }) => sum + mixture.rows, 0);
  const stacked = sharedZeros(rows, all[0].mixture.columns);
  let row = 0;
  for (const { mixture } of all) {
    copyInto(block(stacked, row, 0, mixture.rows, mixture.columns), mixture);
    row += mixture.rows;
  }
  return stacked;
}

/**
 * The field of a homogeneous spheroid, inside it and anywhere outside; undefined if it does not converge to 1e-4, or
 * to the problem's tolerance if that is coarser.
 *
 * @param exciting Columns of regular waves about the centre, in the spheroid's axes, by `modeIndex` at `order`.
 */
export function spheroidField(
  problem: NullFieldProblem,
  exciting: ComplexMatrix,
  order: number,
  engine: Engine,
): SpheroidField | undefined {
  const body = bodyOf(problem);
  const { channels, change } = internalField(body, exciting, order, AIM, engine);
  if (!(change <= Math.max(ACCEPTABLE, problem.tolerance ?? 0))) return undefined;
  const panels = Math.ceil(channels[0].order / ORDERS_PER_PANEL) + 1;
  return {
    internal: { order: channels[0].order, coefficients: mixedCoefficients(channels, engine.backend) },
    surface: {
      wavenumber: problem.wavenumber,
      a: body.profile.halfWidth,
      c: body.profile.halfLength,
      panels,
      currents: channels.map((each) => currentsOf(body, each, panels, engine.backend)),
      mixture: stackedMixtures(channels),
    },
  };
}
