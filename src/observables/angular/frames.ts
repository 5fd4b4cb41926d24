import { add, type Complex, conj, mul, phase, scale, sub } from "../../math/complex.js";
import type { EulerAngles } from "../../math/geometry.js";

/** The first column of a rotation's SU(2) matrix. */
function spinor([alpha, beta, gamma]: EulerAngles): [Complex, Complex] {
  return [
    scale(phase(-(alpha + gamma) / 2), Math.cos(beta / 2)),
    scale(phase((alpha - gamma) / 2), Math.sin(beta / 2)),
  ];
}

/**
 * The rotation 𝓡(outer)·𝓡(inner), with β in [0, π]. Spinors keep α + γ exact at the north pole and α − γ at the
 * south pole, so no direction is special.
 */
export function composeRotations(outer: EulerAngles, inner: EulerAngles): EulerAngles {
  const [a, b] = spinor(outer);
  const [c, d] = spinor(inner);
  const upper = sub(mul(a, c), mul(conj(b), d));
  const lower = add(mul(b, c), mul(conj(a), d));
  const halfSum = -Math.atan2(upper.im, upper.re);
  const halfDifference = Math.atan2(lower.im, lower.re);
  const beta = 2 * Math.atan2(Math.hypot(lower.re, lower.im), Math.hypot(upper.re, upper.im));
  return [halfSum + halfDifference, beta, halfSum - halfDifference];
}
