import { FIELD_WIDTH, NO_VALID_EXPANSION } from "../../config/results.js";
import type { NearFieldRequest } from "../../config/run-config.js";
import type { Job } from "../job.js";
import { nearFieldMap } from "../near-field/map.js";
import { amplitudesTogether, type Probe } from "./probe.js";

const TOTAL_WIDTH = FIELD_WIDTH / 2;

/** For each illumination, the total E and H at the points of a small map. */
export function fieldProbes(job: Job, request: NearFieldRequest): Probe[] {
  const chunks = [...nearFieldMap(job, request)];
  const { columns } = job.illumination();
  const count = chunks.reduce((sum, { region }) => sum + region.length, 0);
  return Array.from({ length: columns }, (_, column) => {
    const values = new Float64Array(TOTAL_WIDTH * count).fill(Number.NaN);
    for (const { firstPoint, region, fields = new Float64Array() } of chunks) {
      for (const [point, place] of region.entries()) {
        const first = FIELD_WIDTH * (point * columns + column);
        if (place !== NO_VALID_EXPANSION)
          values.set(fields.subarray(first, first + TOTAL_WIDTH), TOTAL_WIDTH * (firstPoint + point));
      }
    }
    return amplitudesTogether(values);
  });
}
