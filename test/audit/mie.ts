// Mie's series, written apart from the product's: it shares only complex arithmetic with it.
// The coefficients are Bohren and Huffman's (4.88), and a coat follows Yang, Appl. Opt. 42, 1710 (2003).
import {
  absSquared,
  add,
  type Complex,
  complex,
  conj,
  div,
  exp,
  I,
  mul,
  ONE,
  scale,
  sqrt,
  sub,
  ZERO,
} from "../../src/math/complex.js";
import { dot, rotate } from "../../src/math/geometry.js";
import { type Arrays, type NamedArray, tabulated } from "./arrays.js";
import { ampleOrder, type Body, isOpen, type Problem, type Sizes, wavenumberOf } from "./problem.js";

interface Term {
  readonly n: number;
  readonly a: Complex;
  readonly b: Complex;
}

/** ψₙ′/ψₙ, ξₙ′/ξₙ and ψₙ/ξₙ of the Riccati–Bessel functions, from n = 0. */
function riccati(z: Complex, order: number): Record<"regular" | "outgoing" | "ratio", Complex[]> {
  const over = (n: number): Complex => div(complex(n), z);
  const regular: Complex[] = [];
  let derivative = ZERO;
  for (let n = order + Math.ceil(1.5 * Math.hypot(z.re, z.im)) + 30; n > 0; n--) {
    derivative = sub(over(n), div(ONE, add(derivative, over(n))));
    if (n <= order + 1) regular.push(derivative);
  }
  regular.reverse();
  const [outgoing, inverseSquare] = [[I], [scale(exp(mul(complex(0, -2), z)), -1)]];
  for (let n = 1; n <= order; n++) {
    const step = sub(over(n), outgoing[n - 1]);
    outgoing.push(sub(div(ONE, step), over(n)));
    inverseSquare.push(div(inverseSquare[n - 1], mul(step, step)));
  }
  // From 1/ξₙ² and the Wronskian ψξ′ − ψ′ξ = i. A recurrence in ψₙ would lose all digits at a zero of it.
  const ratio = inverseSquare.map((value, n) => mul(value, div(I, sub(outgoing[n], regular[n]))));
  return { regular, outgoing, ratio };
}

/** aₙ and bₙ of a sphere, whose lengths are multiplied by `factor`. */
export function mieCoefficients(body: Body, problem: Problem, factor = 1): Term[] {
  const k = wavenumberOf(problem) * factor;
  const order = ampleOrder(k * body.radius);
  const indexOf = (permittivity: Complex): Complex => sqrt(scale(permittivity, 1 / problem.host));
  const at = (index: Complex, radius: number) => riccati(scale(index, k * radius), order);
  const m = indexOf(body.permittivity);
  const [inside, outside] = [at(m, body.radius), at(ONE, body.radius)];
  const core = body.core && {
    contrast: div(m, indexOf(body.core.permittivity)),
    inside: at(indexOf(body.core.permittivity), body.core.radius),
    outside: at(m, body.core.radius),
  };
  // The wave ψ − cξ has the logarithmic derivative `value` at a surface. This is c.
  const matched = (wave: typeof inside, n: number, value: Complex): Complex =>
    mul(wave.ratio[n], div(sub(value, wave.regular[n]), sub(value, wave.outgoing[n])));
  const coefficient = (n: number, isElectric: boolean): Complex => {
    let derivative = inside.regular[n];
    if (core) {
      const value = (isElectric ? mul : div)(core.inside.regular[n], core.contrast);
      const share = div(matched(core.outside, n, value), inside.ratio[n]);
      derivative = div(sub(derivative, mul(share, inside.outgoing[n])), sub(ONE, share));
    }
    return matched(outside, n, (isElectric ? div : mul)(derivative, m));
  };
  return Array.from({ length: order }, (_, i) => ({
    n: i + 1,
    a: coefficient(i + 1, true),
    b: coefficient(i + 1, false),
  }));
}

/** Bohren and Huffman's S₁₁, S₁₂, S₃₃ and S₃₄ (4.77), at the cosine of a scattering angle. */
function mueller(terms: readonly Term[], cosine: number): number[] {
  let [first, second, before, pi] = [ZERO, ZERO, 0, 1];
  for (const { n, a, b } of terms) {
    const [tau, weight] = [n * cosine * pi - (n + 1) * before, (2 * n + 1) / (n * (n + 1))];
    first = add(first, add(scale(a, weight * pi), scale(b, weight * tau)));
    second = add(second, add(scale(a, weight * tau), scale(b, weight * pi)));
    [before, pi] = [pi, ((2 * n + 1) * cosine * pi - (n + 1) * before) / n];
  }
  const [across, along, product] = [absSquared(first), absSquared(second), mul(second, conj(first))];
  return [(along + across) / 2, (along - across) / 2, product.re, product.im];
}

function crossSections(terms: readonly Term[], k: number): { extinction: number; scattering: number } {
  const sum = (part: (value: Complex) => number): number =>
    ((2 * Math.PI) / k ** 2) * terms.reduce((all, { n, a, b }) => all + (2 * n + 1) * (part(a) + part(b)), 0);
  return { extinction: sum(({ re }) => re), scattering: sum(absSquared) };
}

/** Simpson's rule in ln r, on an even number of steps: [scale, weight]. */
function sizeNodes({ low, high, median, variance }: Sizes, steps: number): [number, number][] {
  const nodes = Array.from({ length: steps + 1 }, (_, i): [number, number] => {
    const r = low * (high / low) ** (i / steps);
    const weight = i === 0 || i === steps ? 1 : 2 + 2 * (i % 2);
    return [r, weight * Math.exp(-(Math.log(r / median) ** 2) / (2 * variance))];
  });
  const total = nodes.reduce((sum, [, weight]) => sum + weight, 0);
  return nodes.map(([r, weight]) => [r, weight / total]);
}

const POLARISATIONS = 4;
const ANGLES = 361;

function scatteringMatrix(terms: readonly Term[], norm: number): NamedArray {
  const matrices = Array.from({ length: ANGLES }, (_, at) => {
    const [f11, f12, f33, f34] = mueller(terms, Math.cos((Math.PI * at) / (ANGLES - 1)));
    return [f11, f12, 0, 0, f12, f11, 0, 0, 0, 0, f33, f34, 0, 0, -f34, f33];
  });
  return tabulated([ANGLES, 4, 4], (at, i, j) => norm * matrices[at][4 * i + j]);
}

export const isMieProblem = (problem: Problem): boolean =>
  problem.bodies.length === 1 &&
  problem.bodies[0].shape.kind === "sphere" &&
  isOpen(problem) &&
  !problem.beam;

/** What Mie's series gives of a lone sphere in plane waves. A size distribution is summed in `steps`. */
export function mieArrays(problem: Problem, steps = 0): Arrays {
  const { bodies, incidences, directions, sizes } = problem;
  const k = wavenumberOf(problem);
  let [extinction, scattering] = [0, 0];
  for (const [factor, weight] of sizes ? sizeNodes(sizes, steps) : [[1, 1]]) {
    const one = crossSections(mieCoefficients(bodies[0], problem, factor), k);
    extinction += weight * one.extinction;
    scattering += weight * one.scattering;
  }
  const arrays: Arrays = {};
  for (const [name, value] of Object.entries({
    extinction,
    scattering,
    absorption: extinction - scattering,
  })) {
    arrays[name] = tabulated([incidences.length, POLARISATIONS], () => value);
    arrays[`mean_${name}`] = tabulated([], () => value);
  }
  if (sizes) return arrays;
  const terms = mieCoefficients(bodies[0], problem);
  if (problem.scatteringMatrix)
    arrays.scattering_matrix = scatteringMatrix(terms, (4 * Math.PI) / (k ** 2 * scattering));
  if (directions) {
    arrays.direction = tabulated([directions.length, 2], (at, i) => directions[at][i]);
    arrays.phase_function = tabulated([incidences.length, directions.length], (from, to) => {
      const [theta, phi] = directions[to];
      const cosine = dot(rotate([0, 0, 1], incidences[from]), rotate([0, 0, 1], [phi, theta, 0]));
      return mueller(terms, cosine)[0] / k ** 2;
    });
  }
  return arrays;
}
