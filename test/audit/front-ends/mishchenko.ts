import { scale, sqrt } from "../../../src/math/complex.js";
import { isAloneAtOrigin, isOpen, type Problem, type Shape, writtenShape } from "../problem.js";
import { degrees, type FrontEnd } from "./front-end.js";

/** NP and EPS, and the radius of the sphere of equal volume. */
function outline({ kind, sizes: { a, c, radius, length } }: Shape): [number, number, number] {
  if (kind === "spheroid") return [-1, a / c, Math.cbrt(a * a * c)];
  if (kind === "cylinder") return [-2, (2 * radius) / length, Math.cbrt(0.75 * radius ** 2 * length)];
  return [-1, 1, radius];
}

/** It has the problem's first incidence and first direction only. */
function fixedOrientation({ bodies, incidences, directions = [] }: Problem, radius: number): object {
  const [[ALPHA, BETA], [PHI0, THET0], [THET, PHI]] = [
    bodies[0].orientation ?? [0, 0],
    incidences[0],
    directions[0],
  ].map((angles) => angles.map(degrees));
  return { AXI: radius, ALPHA, BETA, PHI0, THET0, PHI, THET };
}

function randomOrientation({ sizes }: Problem, radius: number): object {
  if (!sizes) return { NPNAX: 1, NDISTR: 4, NKMAX: -1, AXMAX: radius };
  const [AXMAX, R1, R2] = [sizes.median, sizes.low, sizes.high].map((size) => size * radius);
  return { NPNAX: 1, NDISTR: 2, NKMAX: Number(sizes.count) - 2, AXMAX, B: sizes.variance, R1, R2 };
}

export const MISHCHENKO: FrontEnd = {
  name: "mishchenko",
  weight: 20,
  truncatesOtherwise: true,
  fits: ({ problem, orders }) => {
    const [body] = problem.bodies;
    const isBody = !body.core && body.disguise !== "file" && writtenShape(body).kind !== "ellipsoid";
    const isAsked = problem.directions || (problem.average && !problem.points);
    const isCounted = problem.sizes?.count !== "auto";
    return Boolean(
      isAloneAtOrigin(problem) && isOpen(problem) && isBody && isAsked && isCounted && !orders.order,
    );
  },
  write: ({ problem, orders }) => {
    const [body] = problem.bodies;
    const [NP, EPS, radius] = outline(writtenShape(body));
    const { re: MRR, im: MRI } = sqrt(scale(body.permittivity, 1 / problem.host));
    const variables = {
      ...{ RAT: 1, LAM: problem.wavelength / Math.sqrt(problem.host), MRR, MRI, NP, EPS },
      ...(orders.tolerance && body.shape.kind !== "cylinder" && { DDELT: orders.tolerance }),
      ...(problem.directions ? fixedOrientation : randomOrientation)(problem, radius),
    };
    const items = Object.entries(variables).map(([name, value]) => `${name}=${value}`);
    return {
      dialect: "mishchenko",
      text: `&${problem.directions ? "ampld" : "tmd"}\n ${items.join(", ")}\n/\n`,
      tolerance: orders.byFlag ? orders.tolerance : undefined,
    };
  },
};
