import type { Warn } from "../../config/diagnostic.js";
import type { ShapedParticle } from "../../config/particle.js";
import { SHAPE_METHODS } from "../../config/shape.js";
import type { InputFiles } from "../input-files.js";
import { Definition, type NumberRule } from "./definition.js";
import type { MaterialCatalogue } from "./material-catalogue.js";
import { isWithin, SHAPE_KINDS } from "./shape-kinds.js";
import type { DeckLine } from "./statement.js";

export interface DefinedShape {
  readonly particle: ShapedParticle;
  /** Of the circumscribing sphere about the shape's origin. */
  readonly radius: number;
}

const TOLERANCE: NumberRule = { test: (value) => value > 0 && value < 1, wanted: "above 0 and below 1" };

/** A row of Shapes. */
export function readShape(
  line: DeckLine,
  materials: MaterialCatalogue,
  files: InputFiles,
  warn: Warn,
): DefinedShape {
  const row = new Definition(line, SHAPE_KINDS);
  const { names, location } = row.subject();
  const bodies = names.map((_, index) => row.kind.read({ row, files, warn, index, count: names.length }));
  const outgrown = bodies.findIndex((body, index) => index > 0 && !isWithin(bodies[index - 1], body));
  if (outgrown > 0) {
    throw row.refusal({
      code: "core-outside-coat",
      cause: `The region of ${names[outgrown - 1]} is not within that of ${names[outgrown]}, its coat.`,
      remedy: "List a shape's materials and sizes both from the core outward.",
    });
  }
  const particle: ShapedParticle = {
    kind: "shape",
    regions: bodies.map(({ shape }, index) => ({
      shape,
      material: materials.ordinary(names[index], location, "a shape"),
    })),
    tolerance: row.has("tolerance") ? row.number("tolerance", TOLERANCE) : undefined,
    method: row.has("method") ? row.choice("method", SHAPE_METHODS) : undefined,
    location: row.location(),
  };
  return { particle, radius: bodies[bodies.length - 1].radius };
}
