import type { Diagnostic } from "../../config/diagnostic.js";
import { LENGTH_UNITS, unitNamed } from "../units.js";
import type { DefinedShape } from "./shapes.js";
import type { Statement } from "./statement.js";

/** An R that falls short of a shape by more than rounding to three digits shows that one of them is mistaken. */
const RADIUS_SHORTFALL = 0.01;
/** A generous R, or a diameter in its place, is less than this many times the reach. */
const GENEROUS = 5;
/** An R that only fills its place on the row is within this factor of the reach, and a slip from µm to nm is not. */
const GROSS = 100;

/** A mesh file states no unit, so R is the only evidence of it. `ratio` is R over the reach. */
function meshRemedy(ratio: number): string {
  const fitting = LENGTH_UNITS.find((name) => {
    const left = ratio / (unitNamed(name)?.size ?? 1);
    return left >= 1 - RADIUS_SHORTFALL && left <= GENEROUS;
  });
  const advice = fitting
    ? `If the mesh is drawn in ${fitting}, add unit=${fitting} to its row of Shapes`
    : "Draw the mesh in nm, or give its row of Shapes a unit=";
  return `${advice}; else set R to match. R does not scale a shape.`;
}

/** Holds the R of a row of Scatterers against the reach of its shape. Refuses a mesh that is far off, or gives a warning. */
export function checkStatedRadius(
  statement: Statement,
  label: string,
  radius: number,
  { particle, radius: reach }: DefinedShape,
): Diagnostic | undefined {
  const ratio = radius / reach;
  const mismatch = `R is ${radius}, but ${label} reaches ${Number(reach.toPrecision(6))} nm from its origin`;
  if (particle.regions[0].shape.kind === "mesh" && (ratio > GENEROUS || ratio < 1 / GROSS))
    throw statement.refusal({ code: "bad-mesh", cause: `${mismatch}.`, remedy: meshRemedy(ratio) });
  const cause = `${mismatch}, and that is used.`;
  const remedy = "Check the sizes in Shapes, which are in nm and which R does not scale, and set R to match.";
  if (ratio < 1 - RADIUS_SHORTFALL) return statement.diagnostic({ code: "radius-too-small", cause, remedy });
  return ratio > GROSS ? statement.diagnostic({ code: "suspect-unit", cause, remedy }) : undefined;
}
