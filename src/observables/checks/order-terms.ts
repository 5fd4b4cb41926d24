import { realDot } from "../../math/matrix-sums.js";
import { powerOfTwo } from "../../math/power-of-two.js";
import type { Member, Port } from "../../schemes/cluster.js";
import { realWavenumber } from "../../waves/medium.js";
import { harmonicCount } from "../../waves/modes.js";

/** One column of a solution, in balance. The waves that arrive cost a product with H, and spheres do without them. */
export interface Waves {
  readonly scattered: Float64Array;
  exciting(): Float64Array;
}

/** Terms fall more slowly than this only where they have not begun to converge. */
const SLOWEST_FALL = 0.8;
/** That of the first orders of spheres that nearly touch. */
const USUAL_FALL = 0.55;

const firstRow = (port: Port, type: number, n: number): number =>
  port.offset + type * harmonicCount(port.order) + harmonicCount(n - 1);

/** Σ_m |x|² over one type and order of a port. */
export function squareAt(waves: Float64Array, port: Port, type: number, n: number): number {
  const first = firstRow(port, type, n);
  return realDot(waves, first, waves, first, 2 * n + 1);
}

/** What one order of a scatterer adds to a†c, by perturbation theory: Σ|e||c|. Part of that is absorbed. */
export interface Term {
  readonly size: number;
  readonly absorbed: number;
}

/** For a sphere e = c/T, and a wave absorbs (−Re(1/T) − 1)|c|². */
function sphereTerm(entries: Float64Array, port: Port, scattered: Float64Array, n: number): Term {
  let [size, absorbed] = [0, 0];
  for (let type = 0; type < 2; type++) {
    const at = 8 * (n - 1) + 6 * type;
    const modulus = Math.hypot(entries[at], entries[at + 1]);
    if (modulus === 0) continue;
    const square = squareAt(scattered, port, type, n);
    size += square / modulus;
    absorbed += square * Math.max(0, -entries[at] / modulus / modulus - powerOfTwo(-2 * port.exponents[n]));
  }
  return { size, absorbed };
}

/** Any other port absorbs the flux of its waves, −Re e†c − |c|². */
function portTerm(port: Port, waves: Waves, n: number): Term {
  let [size, absorbed] = [0, 0];
  for (let type = 0; type < 2; type++) {
    const square = squareAt(waves.scattered, port, type, n);
    const first = firstRow(port, type, n);
    size += Math.sqrt(square * squareAt(waves.exciting(), port, type, n));
    absorbed -= realDot(waves.exciting(), first, waves.scattered, first, 2 * n + 1);
    absorbed -= square * powerOfTwo(-2 * port.exponents[n]);
  }
  return { size, absorbed };
}

export function termOf(
  { body: { response, sphere }, port, interior }: Member,
  waves: Waves,
  n: number,
): Term {
  if (sphere && !interior && response.structure === "spherical") {
    const term = sphereTerm(response.entries, port, waves.scattered, n);
    return sphere.lossless ? { ...term, absorbed: 0 } : term;
  }
  const { size, absorbed } = portTerm(port, waves, n);
  return { size: size + (interior ? portTerm(interior.port, waves, n).size : 0), absorbed };
}

/** The sum of all the terms of a scatterer. */
export function wholeOf(member: Member, waves: Waves): Term {
  let [size, absorbed] = [0, 0];
  for (let n = 1; n <= member.body.knownOrder; n++) {
    const term = termOf(member, waves, n);
    size += term.size;
    absorbed += term.absorbed;
  }
  return { size, absorbed };
}

/**
 * The terms that follow `last` if they go on falling as it did from the one before. Across a narrow gap a slow fall
 * grows slower still, so a tail that is longer than its last term is given more.
 */
export function geometricTail(before: number, last: number, slowest: number = SLOWEST_FALL): number {
  const fall = Math.min(slowest, last / before);
  const length = fall / (1 - fall);
  return last > 0 ? last * length * Math.sqrt(Math.max(1, length)) : 0;
}

/** The sum of the terms beyond a scatterer's order, from the trend of its last ones. */
export function tailOf(member: Member, waves: Waves): number {
  const order = member.body.knownOrder;
  const size = (n: number): number => termOf(member, waves, n).size;
  // In a plane wave a small sphere's quadrupole is about x²/12 of its dipole, and up to half of that shows beside a neighbour.
  if (order === 1) return (size(1) * (realWavenumber(member.medium) * member.scatterer.radius) ** 2) / 24;
  if (order === 2) return geometricTail(size(1), size(2));
  if (member.body.sphere || order === 3) {
    // Between two neighbours every other order is weak, so a slow fall is believed only as far as two steps bear it out.
    const slowest = Math.max(USUAL_FALL, Math.sqrt(size(order) / size(order - 2)) || 0);
    return geometricTail(size(order - 1), size(order), Math.min(SLOWEST_FALL, slowest));
  }
  // A particle with a centre of symmetry may have next to nothing in every other order.
  return geometricTail(size(order - 3) + size(order - 2), size(order - 1) + size(order), SLOWEST_FALL ** 2);
}
