import type { Diagnostic } from "../../config/diagnostic.js";
import { boundingBox, coordinatesOf, type PointRange, pointCount } from "../../config/points.js";
import { type NearFieldChunk, NO_VALID_EXPANSION } from "../../config/results.js";
import type { NearFieldRequest } from "../../config/run-config.js";
import { highestOrder } from "../../schemes/cluster.js";
import type { Job } from "../job.js";
import { averagedModel } from "./averaged.js";
import { type ChunkOrder, chunkTask, type MapModel } from "./chunk.js";
import { fixedModel } from "./fixed.js";
import { withImportedReach } from "./imported-reach.js";
import { type Outline, outlinesOf } from "./locate.js";

/** Modes × points × illuminations in a chunk: a few hundredths of a second, so that threads finish together. */
const CHUNK_WORK = 1e6;
/** Points × illuminations in a chunk, which bounds its memory. */
const CHUNK_FIELDS = 4096;
/** Fewer points would not repay the passing of a large cluster to a thread, nor fill a tuned product. */
const FEWEST_POINTS = 32;

const LEAVE_OUT =
  "Leave them out: they have volID 1 in the maps of a TERMS deck, and point_is_valid 0 in --hdf5 and the library.";

const NEAR_SHAPE: Diagnostic = {
  code: "no-valid-expansion",
  cause:
    "Some points of the map lie within the circumscribing sphere of a shaped particle, where no expansion is valid: it is not a homogeneous spheroid with all its multipoles, it lies inside a sphere, or its surface field did not converge. Their fields are written as zero.",
  remedy: LEAVE_OUT,
};

const NEAR_IMPORTED: Diagnostic = {
  code: "no-valid-expansion",
  cause:
    "Some points of the map lie so near a particle from a T-matrix file that its series is not valid there. Their fields are written as zero.",
  remedy: `${LEAVE_OUT} If some lie beyond the particle's radius, that is too small, or the file's last orders are noise.`,
};

const DOUBTFUL: Diagnostic = {
  code: "doubtful-expansion",
  cause:
    "Some points of the map lie within the circumscribing sphere of a particle from a T-matrix file, outside its blanked spheroid. Its series is summed there as in TERMS, but need not converge: those fields may be far off.",
  remedy:
    "Trust only the points outside that sphere, or blank it all with d = 1. A spheroid under Shapes has fields up to its surface.",
};

/** The spheroids that the box around the map's points comes near enough to need their surface fields. */
function spheroidsInReach(
  outlines: readonly Outline[],
  { points }: NearFieldRequest,
  isPeriodic: boolean,
): number[] {
  if (!outlines.some(({ spheroid }) => spheroid)) return [];
  const { low, high } = boundingBox(points);
  return outlines.flatMap(({ position, spheroid }, j) => {
    const gaps = position.map((centre, i) => Math.max(0, low[i] - centre, centre - high[i]));
    const gap = isPeriodic ? gaps[2] : Math.hypot(...gaps);
    return spheroid && gap <= spheroid.reach ? [j] : [];
  });
}

function mapModel(job: Job, request: NearFieldRequest): MapModel {
  const order = highestOrder(job.cluster());
  const outlines = withImportedReach(job, outlinesOf(job.config));
  const near = spheroidsInReach(outlines, request, job.config.surroundings?.lattice !== undefined);
  // Averages come first: the factorisation that they need then serves the fixed incidences too.
  const averaged = request.averaged ? averagedModel(job, order, near) : undefined;
  const fixed = request.fixed ? fixedModel(job, request, order, near) : undefined;
  const solved = (j: number): boolean =>
    [averaged, fixed].every((model) => !model || model.sources.spheroids.has(j));
  return {
    outlines: outlines.map((outline, j) =>
      outline.spheroid && !solved(j) ? { ...outline, spheroid: undefined } : outline,
    ),
    closedSurfaces: request.closedSurfaces ?? false,
    averaged,
    fixed,
  };
}

/** The map, or those `ranges` of it, in chunks of consecutive points that the ranks or the threads share. */
export function* nearFieldMap(
  job: Job,
  request: NearFieldRequest,
  ranges: readonly PointRange[] = [[0, pointCount(request.points)]],
): Iterable<NearFieldChunk> {
  const cluster = job.cluster();
  const model = mapModel(job, request);
  const illuminations = job.illumination().columns;
  const workPerPoint = cluster.size * (illuminations + (request.averaged ? 16 : 0));
  const size = Math.ceil(
    Math.min(CHUNK_FIELDS / illuminations, Math.max(FEWEST_POINTS, CHUNK_WORK / workPerPoint)),
  );
  function* orders(): Iterable<ChunkOrder> {
    for (const [first, end] of ranges) {
      for (let firstPoint = first; firstPoint < end; firstPoint += size) {
        const coordinates = coordinatesOf(request.points, firstPoint, Math.min(size, end - firstPoint));
        yield { model, firstPoint, coordinates };
      }
    }
  }
  for (const { chunk, isDoubtful } of (job.engine.ranks ?? job.engine.team).stream(chunkTask, orders())) {
    const isNear = (kind: Outline["kind"]): boolean =>
      chunk.region.some(
        (region, p) => region === NO_VALID_EXPANSION && model.outlines[chunk.scatterer[p]].kind === kind,
      );
    if (isNear("shape")) job.context.warn(NEAR_SHAPE);
    if (isNear("imported")) job.context.warn(NEAR_IMPORTED);
    if (isDoubtful) job.context.warn(DOUBTFUL);
    yield chunk;
  }
}
