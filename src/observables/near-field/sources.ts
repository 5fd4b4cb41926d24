import { type ComplexMatrix, copyInto, sharedZeros } from "../../linalg/matrix.js";
import { type Domain, type Member, rowsOf } from "../../schemes/cluster.js";
import { addSphericalProduct } from "../../waves/apply-t-matrix.js";
import { modeCount } from "../../waves/modes.js";
import { familiesIn, type WaveFamily } from "../../waves/wave-field.js";
import type { Job } from "../job.js";
import { type SpheroidSource, solveSpheroid } from "./spheroids.js";

/** A family of waves with its coefficients, a column for each incident field. */
export interface Source {
  readonly family: WaveFamily;
  readonly coefficients: ComplexMatrix;
  /** The scatterer whose outgoing waves these are. */
  readonly radiator?: number;
}

/** The expansions whose sum is the field in each part of space, the incident light aside. */
export interface Sources {
  readonly outside: readonly Source[];
  /** [scatterer][region from the core outward]; only spheres and solved spheroids have regions. */
  readonly inside: readonly (readonly (readonly Source[])[])[];
  /** By scatterer, the spheroids that were asked for and have converged. */
  readonly spheroids: ReadonlyMap<number, SpheroidSource>;
}

/** Hands out matrices from a few large shared buffers: a buffer for each would be slow to pass to a thread. */
function sharedPool(): (rows: number, columns: number) => ComplexMatrix {
  const SLAB = 1 << 16;
  let free: Float64Array = new Float64Array(0);
  return (rows, columns) => {
    if (free.length < 2 * rows * columns) free = sharedZeros(Math.max(SLAB, rows * columns), 1).data;
    const data = free.subarray(0, 2 * rows * columns);
    free = free.subarray(data.length);
    return { rows, columns, stride: rows, data };
  };
}

/** The outgoing series that hold at a point near the given spheroids. */
export function outsideBut({ outside }: Sources, spheroids: readonly number[]): readonly Source[] {
  if (spheroids.length === 0) return outside;
  return outside.filter(({ radiator }) => radiator === undefined || !spheroids.includes(radiator));
}

/**
 * The sources for any columns of the waves that leave the ports and of those that arrive.
 *
 * @param nearSpheroids The scatterers whose fields are wanted up to their surfaces.
 */
export function sourcesOf(
  job: Job,
  departing: ComplexMatrix,
  arriving: () => ComplexMatrix,
  nearSpheroids: readonly number[],
): Sources {
  const { members, domains } = job.cluster();
  const allocate = sharedPool();
  const scattered = allocate(departing.rows, departing.columns);
  copyInto(scattered, departing);
  const numbers = new Map(members.map(({ port }, index) => [port, index]));
  const interiors = new Map(domains.map((domain) => [domain.wall, domain]));

  const radiated = ({ medium, ports }: Domain): Source[] =>
    ports.flatMap((port) =>
      familiesIn(medium, { ...port, kind: "outgoing" }).map((family) => ({
        family,
        coefficients: rowsOf(scattered, port),
        radiator: numbers.get(port),
      })),
    );

  const regionsOf = (member: Member): Source[][] => {
    const { port, interior } = member;
    const domain = interior && interiors.get(interior.port);
    if (interior && domain) {
      const families = familiesIn(domain.medium, {
        ...port,
        exponents: interior.wall.exponents,
        kind: "regular",
      });
      const coefficients = rowsOf(scattered, interior.port);
      return [[...families.map((family) => ({ family, coefficients })), ...radiated(domain)]];
    }
    return job.interior(member).map(({ waves }) =>
      waves.map(({ family, coefficients: fromExciting }) => {
        const coefficients = allocate(modeCount(port.order), scattered.columns);
        addSphericalProduct(coefficients, fromExciting, rowsOf(arriving(), port));
        return { family: { ...family, position: port.position }, coefficients };
      }),
    );
  };
  const inside: (readonly Source[])[][] = members.map(regionsOf);
  const spheroids = new Map<number, SpheroidSource>();
  for (const j of nearSpheroids) {
    const solved = solveSpheroid(job, members[j], arriving());
    if (!solved) continue;
    inside[j] = [solved.inside];
    spheroids.set(j, solved.outside);
  }
  return { outside: domains.filter(({ wall }) => !wall).flatMap(radiated), inside, spheroids };
}

/** The highest order of the waves inside the scatterers, which in a spheroid is above the cluster's. */
export function highestInnerOrder({ inside }: Sources): number {
  return inside.flat(2).reduce((highest, { family }) => Math.max(highest, family.order), 0);
}
