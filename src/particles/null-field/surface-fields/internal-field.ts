import { SingularMatrixError } from "../../../linalg/backend.js";
import type { Engine } from "../../../linalg/engine.js";
import { type ComplexMatrix, copyOf, zeros } from "../../../linalg/matrix.js";
import type { Vector3 } from "../../../math/geometry.js";
import type { Body } from "../body.js";
import { nullFieldMatrices } from "../localised-sources.js";
import { naturalOrder, nodesAboutOrigin, orderInRange } from "../schemes.js";
import { blockSize, placesOf } from "../wave-classes.js";
import { type Channels, excitingChannels, fieldsOf, largestEntry } from "./channels.js";

/** The field in a spheroid, and its last change on the surface relative to its largest value there. */
export interface InternalField {
  readonly channels: readonly Channels[];
  readonly change: number;
}

/** The order rises in steps of at least this, each with a finer quadrature, so that the change shows both errors. */
const STEP = 4;

/** Beyond this order rounding has left no digit on a slender spheroid, and a round one would take minutes. */
const LAST_ORDER = 160;

/** Rounding has taken over when the change, having once been below `UNDER_WAY`, fails to fall so many times. */
const SETBACKS = 2;
const UNDER_WAY = 1e-2;

/** Adds `factor` times the channels' coefficients to those of `target`, which are of no lower order. */
function addPadded(target: ComplexMatrix, { coefficients: source }: Channels, factor: number): ComplexMatrix {
  for (let j = 0; j < source.columns; j++) {
    for (let at = 0; at < 2 * source.rows; at++) {
      const to = at < source.rows ? at : at - source.rows + target.rows;
      target.data[to + 2 * j * target.stride] += factor * source.data[at + 2 * j * source.stride];
    }
  }
  return target;
}

/** Solves Q c = a in place. The Q of −m is that of m with the sign of its MN and NM parts changed. */
function solveClass(
  { m, coefficients }: Channels,
  places: readonly number[],
  solve: (b: ComplexMatrix) => void,
): void {
  const { rows, columns, data } = coefficients;
  const part = zeros(places.length, columns);
  const visit = (copy: (inBlock: number, inPart: number, sign: number) => void): void => {
    for (const [i, place] of places.entries()) {
      const sign = m < 0 && 2 * place >= rows ? -1 : 1;
      for (let at = 0; at < 2 * columns; at++) {
        copy(2 * (place + (at >> 1) * rows) + (at % 2), 2 * (i + (at >> 1) * places.length) + (at % 2), sign);
      }
    }
  };
  visit((inBlock, inPart, sign) => {
    part.data[inPart] = sign * data[inBlock];
  });
  solve(part);
  visit((inBlock, inPart, sign) => {
    data[inBlock] = sign * part.data[inPart];
  });
}

function solveAt(
  body: Body,
  exciting: readonly Channels[],
  order: number,
  density: number,
  engine: Engine,
): Channels[] {
  const nodes = Math.ceil(density * nodesAboutOrigin(body, order, false));
  const matrices = nullFieldMatrices(body, true, order, nodes, engine);
  const internal = exciting.map((channels) => {
    const padded = zeros(blockSize(Math.abs(channels.m), order), channels.coefficients.columns);
    return { ...channels, order, coefficients: addPadded(padded, channels, 1) };
  });
  for (const degree of new Set(exciting.map(({ m }) => Math.abs(m)))) {
    for (const { waves, q } of matrices.of(degree, order, true)) {
      const factors = engine.backend.factorise(q);
      for (const channels of internal.filter(({ m }) => Math.abs(m) === degree)) {
        solveClass(channels, placesOf(waves, degree, order), (b) => factors.solve(b, "transpose"));
      }
    }
  }
  return internal;
}

/** Points of a meridian from pole to pole, the equator among them, two to each ripple of the highest order. */
function meridian({ profile }: Body, order: number): Vector3[] {
  const gaps = 2 * Math.ceil(order / 2);
  return Array.from({ length: gaps + 1 }, (_, i) => {
    const t = (Math.PI * i) / gaps;
    return [profile.halfWidth * Math.sin(t), 0, profile.halfLength * Math.cos(t)];
  });
}

/** For each m, the largest field on the surface, and the largest change from `coarse`. */
function survey(
  body: Body,
  fine: readonly Channels[],
  coarse: readonly Channels[],
  { backend }: Engine,
): { size: number; change: number }[] {
  const points = meridian(body, fine[0].order);
  return fine.map((channels, i) => {
    const { rows, columns, data } = channels.coefficients;
    const both = zeros(rows, 2 * columns);
    both.data.set(data);
    both.data.set(addPadded(copyOf(channels.coefficients), coarse[i], -1).data, data.length);
    const fields = fieldsOf({ ...channels, coefficients: both }, body.s, points, backend).data;
    const half = fields.length / 2;
    return { size: largestEntry(fields.subarray(0, half)), change: largestEntry(fields.subarray(half)) };
  });
}

/**
 * The internal waves Q⁻¹a of a spheroid, whose series holds up to its surface. The order is raised until the field
 * on the surface changes by less than `aim`, or no longer improves.
 *
 * @param exciting Regular waves about the centre, in the spheroid's axes, cut at `excitingOrder`.
 */
export function internalField(
  body: Body,
  exciting: ComplexMatrix,
  excitingOrder: number,
  aim: number,
  engine: Engine,
): InternalField {
  let incoming = Array.from({ length: 2 * excitingOrder + 1 }, (_, i) =>
    excitingChannels(exciting, excitingOrder, i - excitingOrder),
  );
  const lastOrder = Math.min(LAST_ORDER, orderInRange(body));
  let best: InternalField = { channels: [], change: Number.POSITIVE_INFINITY };
  let order = Math.max(naturalOrder(body, -Math.log10(aim)), excitingOrder);
  try {
    let coarse = order < lastOrder ? solveAt(body, incoming, order, 1, engine) : [];
    for (let setbacks = 0, density = 1; best.change > aim && setbacks < SETBACKS; ) {
      order += Math.max(STEP, 2 * Math.round(order / 16));
      density += 0.1;
      if (order > lastOrder) break;
      const fine = solveAt(body, incoming, order, density, engine);
      const surveyed = survey(body, fine, coarse, engine);
      const largest = Math.max(...surveyed.map(({ size }) => size));
      const change = Math.max(...surveyed.map((each) => each.change)) / largest;
      const matters = (_: Channels, i: number): boolean =>
        change > UNDER_WAY || !(surveyed[i].size < aim ** 1.5 * largest);
      incoming = incoming.filter(matters);
      coarse = fine.filter(matters);
      if (change < best.change) best = { channels: coarse, change };
      else if (
        best.change < UNDER_WAY ||
        Number.isNaN(change) ||
        order > 3 * naturalOrder(body, 7) + excitingOrder
      )
        setbacks++;
    }
  } catch (error) {
    if (!(error instanceof SingularMatrixError)) throw error;
  }
  return best;
}
