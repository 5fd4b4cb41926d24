import type { MaterialSpec, ScattererSpec, ShapeSpec } from "../../../src/library/spec.js";
import type { Complex } from "../../../src/math/complex.js";
import { type Body, isOpen, writtenShape } from "../problem.js";
import type { FrontEnd } from "./front-end.js";

const materialOf = ({ re, im }: Complex): MaterialSpec => ({ permittivity: [re, im] });

function scattererOf(body: Body): ScattererSpec {
  const { core, position, orientation } = body;
  const { kind, sizes } = writtenShape(body);
  return {
    shape: { kind, ...sizes } as ShapeSpec,
    material: materialOf(body.permittivity),
    cores: core && [
      { shape: { kind: "sphere", radius: core.radius }, material: materialOf(core.permittivity) },
    ],
    position,
    orientation,
  };
}

export const LIBRARY: FrontEnd = {
  name: "library",
  weight: 3,
  fits: ({ problem }) => {
    const { beam, emitter, sizes, points, average, bodies } = problem;
    const isLacking = beam || emitter || sizes || (points && average);
    return isOpen(problem) && !isLacking && bodies.every(({ disguise }) => disguise !== "file");
  },
  write: ({ problem, orders }) => ({
    spec: {
      wavelengths: [problem.wavelength],
      host: { permittivity: problem.host },
      scatterers: problem.bodies.map(scattererOf),
      order: orders.order,
      tolerance: orders.tolerance,
      incidences: problem.incidences,
      points: problem.points,
      directions: problem.directions,
      orientationAverage: problem.average,
      scatteringMatrix: problem.scatteringMatrix,
      tMatrix: problem.tMatrix,
    },
  }),
};
