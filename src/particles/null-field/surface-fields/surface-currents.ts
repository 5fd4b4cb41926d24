// Outside a closed surface, with k = 1, H = curl E/i, g = e^(iR)/4πR and ∇′ acting on the point of the surface,
//
//     E_sca = ∮ [i J g + K × ∇′g + σ ∇′g] dS,      J = n̂ × H,   K = n̂ × E,   σ = n̂ · E just outside
//
// (Stratton and Chu), and H_sca is the same with −K for J, J for K and n̂ · H for σ. In the circular components
// V± = Vₓ ± iV_y, a current of one m has the azimuthal orders m ± 1, and each component of the field is a short sum
// of products of a current and a ring's kernel.
import type { Backend } from "../../../linalg/backend.js";
import { type ComplexMatrix, columnOf, sharedZeros } from "../../../linalg/matrix.js";
import { add, type Complex, entryAt, I, mul, scale, setEntry, sub } from "../../../math/complex.js";
import type { Vector3 } from "../../../math/geometry.js";
import type { Body } from "../body.js";
import { type Channels, COMPONENTS, fieldsOf } from "./channels.js";
import { PANEL_NODES, panelAngles } from "./ring-kernels.js";

/** The currents of one m: for each channel, `TERMS.length` columns for E and as many for H, with a row for each node. */
export interface Currents {
  readonly m: number;
  readonly columns: ComplexMatrix;
}

type Circular = readonly [plus: Complex, minus: Complex, z: Complex];

interface Term {
  /** Of the field: +, − or z. */
  readonly component: number;
  /** g, or the z, + or − component of ∇′g. */
  readonly kernel: "scalar" | "axial" | "plus" | "minus";
  /** The current's azimuthal order, less m. */
  readonly shift: number;
  current(j: Circular, k: Circular, sigma: Complex): Complex;
}

const timesI = (value: Complex, factor = 1): Complex => scale(mul(I, value), factor);

export const TERMS: readonly Term[] = [
  { component: 0, kernel: "scalar", shift: 1, current: (j) => timesI(j[0]) },
  { component: 0, kernel: "axial", shift: 1, current: (_, k) => timesI(k[0], -1) },
  { component: 0, kernel: "plus", shift: 0, current: (_, k, sigma) => add(sigma, timesI(k[2])) },
  { component: 1, kernel: "scalar", shift: -1, current: (j) => timesI(j[1]) },
  { component: 1, kernel: "axial", shift: -1, current: (_, k) => timesI(k[1]) },
  { component: 1, kernel: "minus", shift: 0, current: (_, k, sigma) => sub(sigma, timesI(k[2])) },
  { component: 2, kernel: "scalar", shift: 0, current: (j) => timesI(j[2]) },
  { component: 2, kernel: "axial", shift: 0, current: (_, __, sigma) => sigma },
  { component: 2, kernel: "plus", shift: -1, current: (_, k) => timesI(k[1], -0.5) },
  { component: 2, kernel: "minus", shift: 1, current: (_, k) => timesI(k[0], 0.5) },
];

/** n × V and n · V at the azimuth 0, for the V that starts at entry `at`, and n in the plane y = 0. */
function onSurface(
  fields: Float64Array,
  at: number,
  nx: number,
  nz: number,
): { across: Circular; along: Complex } {
  const [x, y, z] = [0, 1, 2].map((c) => entryAt(fields, at + c));
  const acrossX = scale(y, -nz);
  const acrossY = timesI(sub(scale(x, nz), scale(z, nx)));
  return {
    across: [add(acrossX, acrossY), sub(acrossX, acrossY), scale(y, nx)],
    along: add(scale(x, nx), scale(z, nz)),
  };
}

/**
 * The currents per unit of cos t and φ on the spheroid (a sin t, c cos t), at the nodes of so many panels. They are
 * entire functions of t, however sharp the spheroid, so polynomials interpolate them well.
 */
export function currentsOf(
  { profile, s }: Body,
  channels: Channels,
  panels: number,
  backend: Backend,
): Currents {
  const { halfWidth: a, halfLength: c } = profile;
  const angles = panelAngles(panels);
  const points = angles.map((t): Vector3 => [a * Math.sin(t), 0, c * Math.cos(t)]);
  const fields = fieldsOf(channels, s, points, backend);
  const columns = sharedZeros(panels * PANEL_NODES, 2 * TERMS.length * fields.columns);
  const permittivity = mul(s, s);
  for (let channel = 0; channel < fields.columns; channel++) {
    const values = columnOf(fields, channel);
    for (const [node, t] of angles.entries()) {
      const [nx, nz] = [a * c * Math.sin(t), a * a * Math.cos(t)];
      const e = onSurface(values, COMPONENTS * node, nx, nz);
      const h = onSurface(values, COMPONENTS * node + 3, nx, nz);
      const sigma = mul(permittivity, e.along);
      const reversed: Circular = [scale(e.across[0], -1), scale(e.across[1], -1), scale(e.across[2], -1)];
      for (const [i, term] of TERMS.entries()) {
        const at = node + (2 * channel * TERMS.length + i) * columns.stride;
        setEntry(columns.data, at, term.current(h.across, e.across, sigma));
        setEntry(columns.data, at + TERMS.length * columns.stride, term.current(reversed, h.across, h.along));
      }
    }
  }
  return { m: channels.m, columns };
}
