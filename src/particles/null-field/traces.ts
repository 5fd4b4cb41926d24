import {
  scaledSeries,
  shiftedEntry,
  sphericalBessel,
  sphericalHankel,
  type WaveKind,
} from "../../math/bessel.js";
import { add, type Complex, complex, div, mul, ONE, scale, setEntry, sqrt, sub } from "../../math/complex.js";
import { angularTables, fillAngularTables } from "./angular-functions.js";
import { normalisation } from "./integrands.js";
import { regularTables } from "./radial-functions.js";
import type { SurfaceNodes } from "./surface-nodes.js";
import { lowestOrder } from "./wave-classes.js";

/**
 * The tangential parts of a pair of waves M and N along the profile, without their factor e^(imφ). Each holds,
 * interleaved, its product with the tangent (dr/dθ) r̂ + r θ̂ at every node, and then its part along φ̂.
 */
export type Trace = readonly [Float64Array, Float64Array];

const emptyTrace = (count: number): Trace => [new Float64Array(4 * count), new Float64Array(4 * count)];

/**
 * The regular waves about the origin, for n = max(1, m) … order, times √2π:
 *
 *     M = Aₙ (ψₙ/x)(iπₙ θ̂ − τₙ φ̂),      N = Aₙ [Lₙ (ψₙ/x²) dₙ r̂ + (ψ′ₙ/x)(τₙ θ̂ + iπₙ φ̂)]
 */
export function originTraces(nodes: SurfaceNodes, order: number): (m: number) => Trace[] {
  const { count, r, slope } = nodes;
  const radial = regularTables(ONE, r, order);
  const angular = angularTables(order, count);
  const { d, pi, tau } = angular;
  return (m) => {
    fillAngularTables(angular, m, order, nodes);
    return Array.from({ length: order - lowestOrder(m) + 1 }, (_, i) => {
      const n = lowestOrder(m) + i;
      const [magnetic, electric] = emptyTrace(count);
      const norm = normalisation(n);
      for (let j = 0, at = n * count; j < count; j++, at++) {
        const value = (norm * radial.value[0][at]) / r[j];
        const rate = (norm * radial.slope[0][at]) / r[j];
        magnetic[2 * j + 1] = value * pi[at] * r[j];
        magnetic[2 * (count + j)] = -value * tau[at];
        electric[2 * j] = (n * (n + 1) * value * d[at] * slope[j]) / r[j] + rate * tau[at] * r[j];
        electric[2 * (count + j) + 1] = rate * pi[at];
      }
      return [magnetic, electric];
    });
  };
}

function power(base: Complex, exponent: number): Complex {
  if (exponent === 0) return ONE;
  const half = power(mul(base, base), exponent >> 1);
  return exponent % 2 === 0 ? half : mul(half, base);
}

/**
 * The waves of order max(1, m) and wavenumber s about the point `source` of the axis, not normalised. If that point
 * is complex, so are the distance R from it and the polar angle.
 */
export function sourceTrace(
  kind: WaveKind,
  s: Complex,
  source: Complex,
  m: number,
  nodes: SurfaceNodes,
): Trace {
  const { count } = nodes;
  const n = lowestOrder(m);
  const [magnetic, electric] = emptyTrace(count);
  const series = scaledSeries(n);
  const spherical = kind === "regular" ? sphericalBessel : sphericalHankel;
  for (let j = 0; j < count; j++) {
    const rho = nodes.r[j] * nodes.sin[j];
    const z = nodes.r[j] * nodes.cos[j];
    const height = complex(z - source.re, -source.im);
    const distance = sqrt(add(complex(rho * rho), mul(height, height)));
    const cos = div(height, distance);
    const sin = div(complex(rho), distance);
    // The tangent, along the source's own unit vectors R̂ and θ̂.
    const rhoRate = nodes.slope[j] * nodes.sin[j] + z;
    const zRate = nodes.slope[j] * nodes.cos[j] - rho;
    const outward = add(scale(sin, rhoRate), scale(cos, zRate));
    const around = sub(scale(cos, rhoRate), scale(sin, zRate));

    const lower = power(sin, n - 1);
    const d = m === 0 ? cos : mul(lower, sin);
    const iPi = complex(-m * lower.im, m * lower.re);
    const tau = m === 0 ? scale(sin, -1) : scale(mul(lower, cos), m);

    const argument = mul(s, distance);
    spherical(argument, n, series);
    const value = shiftedEntry(series, n, 0);
    const reduced = div(value, argument);
    const rate = sub(shiftedEntry(series, n - 1, 0), scale(reduced, n));
    setEntry(magnetic, j, mul(value, mul(iPi, around)));
    setEntry(magnetic, count + j, scale(mul(value, tau), -1));
    setEntry(
      electric,
      j,
      add(scale(mul(reduced, mul(d, outward)), n * (n + 1)), mul(rate, mul(tau, around))),
    );
    setEntry(electric, count + j, mul(rate, iPi));
  }
  return [magnetic, electric];
}
