import type { PlaneMap } from "../../config/mstm-layout.js";
import { FIELD_WIDTH, type NearFieldChunk } from "../../config/results.js";
import { plus } from "../../math/geometry.js";
import type { OutputFile } from "../output-file.js";
import { E, F, I, present, radians } from "./format.js";
import type { Run23 } from "./run-writer.js";

/** Doubles in a complex vector. */
const VECTOR = 6;

/** The near-field file of 2.2 and 3.0: one polarisation, on a plane. */
export class PlaneMapWriter {
  private readonly u: number;
  private readonly v: number;

  constructor(
    private readonly file: OutputFile,
    private readonly context: Run23,
    private readonly map: PlaneMap,
  ) {
    this.u = (map.normal + 1) % 3;
    this.v = (map.normal + 2) % 3;
  }

  writeHeading(): void {
    const { file, map, u, v } = this;
    const { config, run } = this.context;
    const cuts = config.scatterers.flatMap(({ position, radius }) => {
      const centre = plus(position, run.target.origin);
      const height = centre[map.normal] - map.position;
      return Math.abs(height) <= radius
        ? [E(13, 5, centre[u], centre[v], Math.sqrt(radius ** 2 - height ** 2))]
        : [];
    });
    file.line(I(12, ...map.counts));
    file.line(I(12, cuts.length));
    for (const cut of cuts) file.line(cut);
  }

  writePoints(chunk: NearFieldChunk): void {
    const { file, map, u, v } = this;
    const { origin } = this.context.run.target;
    const fields = present(chunk.fields);
    const angle = radians(map.polarisationAngle);
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    const values = new Array<number>(map.content === 2 ? 2 * VECTOR : VECTOR);
    for (let point = 0; point < chunk.scatterer.length; point++) {
      const first = 2 * FIELD_WIDTH * point;
      for (let i = 0; i < values.length; i++)
        values[i] = cos * fields[first + i] + sin * fields[first + FIELD_WIDTH + i];
      const place = F(
        9,
        4,
        chunk.coordinates[3 * point + u] + origin[u],
        chunk.coordinates[3 * point + v] + origin[v],
      );
      file.line(place + (map.content === 0 ? E(13, 5, Math.hypot(...values) ** 2) : E(13, 5, ...values)));
    }
  }
}
