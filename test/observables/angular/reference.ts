// Slow, direct forms of the far field in Cartesian components, and random targets with no symmetry.
import { zeros } from "../../../src/linalg/matrix.js";
import {
  absSquared,
  add,
  complex,
  conj,
  entryAt,
  mul,
  phase,
  powerOfI,
  scale,
  ZERO,
} from "../../../src/math/complex.js";
import { dot, rotate, sphericalAngles } from "../../../src/math/geometry.js";
import { AngularFunctions, angularIndex } from "../../../src/waves/angular-functions.js";
import { modeCount } from "../../../src/waves/modes.js";
import { modesOfDegree, modesUpTo } from "../../../src/waves/t-matrix.js";
import { seededMatrix } from "../../support/numbers.js";

export const noise = (length, seed) => seededMatrix(length, 1, seed).data.slice(length);

export const randomTargets = (order, seed) => ({
  spherical: { structure: "spherical", order, entries: noise(8 * order, seed) },
  axial: {
    structure: "axial",
    order,
    blocks: Array.from({ length: order + 1 }, (_, m) => {
      const modes = modesOfDegree(m, order);
      const block = seededMatrix(modes.length, modes.length, seed + m);
      // The block of m = 0 is its own mirror image, so it does not mix the types.
      const mixes = (at) =>
        modes[(at >> 1) % modes.length].type !== modes[Math.floor(at / 2 / modes.length)].type;
      return { ...block, data: block.data.map((value, at) => (m === 0 && mixes(at) ? 0 : value)) };
    }),
  },
  dense: { structure: "dense", order, matrix: seededMatrix(modeCount(order), modeCount(order), seed) },
});

/** P_l(𝓡ẑ) · 𝓡x̂ and P_l(𝓡ẑ) · 𝓡ŷ, where P is (−i)ⁿ X_nm or (−i)ⁿ⁻¹ r̂ × X_nm. */
function patterns(frame, order) {
  const { theta, phi } = sphericalAngles(rotate([0, 0, 1], frame));
  const functions = new AngularFunctions(order);
  functions.evaluate(Math.cos(theta), Math.sin(theta));
  return [rotate([1, 0, 0], frame), rotate([0, 1, 0], frame)].map((axis) => {
    const onTheta = dot(axis, rotate([1, 0, 0], [phi, theta, 0]));
    const onPhi = dot(axis, rotate([0, 1, 0], [phi, theta, 0]));
    return modesUpTo(order).map(({ type, n, m }) => {
      const sign = m < 0 ? (-1) ** m : 1;
      const pi = Math.sign(m) * sign * functions.pi[angularIndex(n, Math.abs(m))];
      const tau = sign * functions.tau[angularIndex(n, Math.abs(m))];
      const value = type === 0 ? complex(-tau * onPhi, pi * onTheta) : complex(tau * onTheta, pi * onPhi);
      return mul(mul(value, phase(m * phi)), powerOfI(type - n));
    });
  });
}

/** T times the plane waves along 𝓡x̂ and 𝓡ŷ. */
export function scatteredBy({ order, matrix }, incidence, backend, weights?) {
  const modes = modesUpTo(order);
  const values = patterns(incidence, order).flatMap((column) =>
    column.map((value, l) => scale(conj(value), 4 * Math.PI * (weights?.[modes[l].n] ?? 1))),
  );
  const data = Float64Array.from(values.flatMap(({ re, im }) => [re, im]));
  const scattered = zeros(modes.length, 2);
  backend.multiply(scattered, matrix, { ...scattered, data });
  return scattered;
}

/** S_xx, S_yx, S_xy, S_yy on the axes of a frame. */
export function amplitudeMatrix(centres, k, frame) {
  const matrix = [ZERO, ZERO, ZERO, ZERO];
  for (const { position, order, coefficients } of centres) {
    const factor = mul(complex(0, -1 / k), phase(-k * dot(rotate([0, 0, 1], frame), position)));
    for (const [row, pattern] of patterns(frame, order).entries()) {
      for (let column = 0; column < 2; column++) {
        const terms = pattern.map((value, l) =>
          mul(value, entryAt(coefficients.data, l + column * coefficients.stride)),
        );
        matrix[row + 2 * column] = add(matrix[row + 2 * column], mul(factor, terms.reduce(add)));
      }
    }
  }
  return matrix;
}

/** The Stokes vector of the light that a matrix makes of the field (x, y). */
export function stokesVector([xx, yx, xy, yy], [x, y]) {
  const theta = add(mul(xx, x), mul(xy, y));
  const phi = add(mul(yx, x), mul(yy, y));
  const product = mul(theta, conj(phi));
  return [
    absSquared(theta) + absSquared(phi),
    absSquared(theta) - absSquared(phi),
    -2 * product.re,
    2 * product.im,
  ];
}

/** By columns, from the answers to the two opposite states of each of Q, U and V. */
export function phaseMatrix(amplitudes) {
  const half = complex(Math.SQRT1_2);
  const states = [
    [
      [complex(1), ZERO],
      [ZERO, complex(1)],
    ],
    [
      [half, scale(half, -1)],
      [half, half],
    ],
    [
      [half, complex(0, -Math.SQRT1_2)],
      [half, complex(0, Math.SQRT1_2)],
    ],
  ].map((pair) => pair.map((field) => stokesVector(amplitudes, field)));
  const combine = ([first, second], sign) => first.map((value, i) => (value + sign * second[i]) / 2);
  return [...combine(states[0], 1), ...states.flatMap((pair) => combine(pair, -1))];
}

export const flatten = (values) => values.flatMap(({ re, im }) => [re, im]);
