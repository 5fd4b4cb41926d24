// The null-field method with discrete sources (Doicu, Eremin & Wriedt). Waves Φ of the lowest order of each m,
// centred on points of the axis, take the place of waves of rising order at the origin. For two fields let
//
//     {U, V} = ∮ [(n̂ × U)·curl V + (n̂ × curl U)·V] dS
//
// and let a bar conjugate the angular part of a wave. With W the regular waves about the origin, and the rows
// belonging to the second argument,
//
//     A = {regular Φ inside, barred outgoing Φ},   A₀ = {W, barred outgoing Φ},   B = {regular Φ inside, barred W}
//
// and T = i B A⁻¹ A₀. The sources of a flat body lie on the imaginary axis.
import type { Engine } from "../../linalg/engine.js";
import { type ComplexMatrix, zeros } from "../../linalg/matrix.js";
import { type Complex, complex, ONE, scale } from "../../math/complex.js";
import type { Body } from "./body.js";
import type { Discretisation } from "./scheme.js";
import { gaussRules, type SurfaceNodes, surfaceNodes } from "./surface-nodes.js";
import { originTraces, sourceTrace, type Trace } from "./traces.js";
import { blockSize, lowestOrder, placesOf, type Wave, waveClasses } from "./wave-classes.js";

/** A wave as one argument of {U, V}. */
interface TypedTrace {
  readonly type: number;
  readonly trace: Trace;
}

/** On a body with blunt ends the sources stop at this share of its length, so that the quadrature resolves them. */
const CLEARANCE = 0.97;

/**
 * The places of `count` sources, evenly between the foci, where the scattered field of a spheroid has its
 * singularities. They come in pairs ±z, of which only the first is listed.
 */
function sourcePlaces({ profile, kind }: Body, count: number): Complex[] {
  const { halfLength, halfWidth } = profile;
  const longer = Math.max(halfLength, halfWidth);
  const focus = Math.sqrt(Math.abs(halfLength ** 2 - halfWidth ** 2));
  const extent = Math.max(kind === "spheroid" ? focus : Math.min(focus, CLEARANCE * longer), longer / 2);
  return Array.from({ length: count / 2 }, (_, j) => {
    const place = (extent * (2 * j + 1)) / (count - 1);
    return halfLength >= halfWidth ? complex(place) : complex(0, place);
  });
}

/** Columns (U_t, U_φ, curl U_t, curl U_φ), for waves of wavenumber s. */
function trialColumns(waves: readonly TypedTrace[], s: Complex, count: number): ComplexMatrix {
  const matrix = zeros(4 * count, waves.length);
  for (const [i, { type, trace }] of waves.entries()) {
    matrix.data.set(trace[type], 8 * count * i);
    const curl = trace[1 - type];
    for (let at = 0, to = count * (8 * i + 4); at < curl.length; at += 2, to += 2) {
      matrix.data[to] = s.re * curl[at] - s.im * curl[at + 1];
      matrix.data[to + 1] = s.re * curl[at + 1] + s.im * curl[at];
    }
  }
  return matrix;
}

/**
 * Columns (curl V_φ, −curl V_t, V_φ, −V_t) ρ dθ, for V the barred wave. The bar changes the sign of M_t and of N_φ.
 * If `levelled`, each column is scaled to a largest entry of 1.
 */
function testColumns(waves: readonly TypedTrace[], nodes: SurfaceNodes, levelled: boolean): ComplexMatrix {
  const { count, weights, r, sin } = nodes;
  const matrix = zeros(4 * count, waves.length);
  for (const [i, { type, trace }] of waves.entries()) {
    const column = matrix.data.subarray(8 * count * i, 8 * count * (i + 1));
    let largest = 0;
    for (const [half, field] of [1 - type, type].entries()) {
      const source = trace[field];
      for (let at = 0, to = 4 * count * half; at < 2 * count; at++, to++) {
        const j = at >> 1;
        const weight = (1 - 2 * field) * weights[j] * r[j] * sin[j];
        column[to] = weight * source[at + 2 * count];
        column[to + 2 * count] = weight * source[at];
        largest = Math.max(largest, Math.abs(column[to]), Math.abs(column[to + 2 * count]));
      }
    }
    if (levelled) for (let at = 0; at < column.length; at++) column[at] /= largest;
  }
  return matrix;
}

/** Sums and differences of the waves at ±z, which have the two parities about z = 0. */
function pairedTraces(trace: (z: Complex) => Trace, places: readonly Complex[]): Trace[][] {
  const pairs = places.map((z) => [trace(z), trace(scale(z, -1))]);
  return [1, -1].map((sign) =>
    pairs.map(([above, below]) => {
      const combined = (field: number): Float64Array => {
        const sum = above[field].slice();
        for (let at = 0; at < sum.length; at++) sum[at] += sign * below[field][at];
        return sum;
      };
      return [combined(0), combined(1)];
    }),
  );
}

/** The sources' waves in the class of the given number; a sum at ±z has the class of its wave at the origin. */
function sourcesOfClass(paired: Trace[][], m: number, parity: number, mirrored: boolean): TypedTrace[] {
  return paired[0].flatMap((_, j) =>
    [0, 1].flatMap((type) =>
      (mirrored ? [(lowestOrder(m) + type + parity) % 2] : [0, 1]).map((odd) => ({
        type,
        trace: paired[odd][j],
      })),
    ),
  );
}

/** @param outputOrder The order of the blocks. That of the discretisation is the even count of sources. */
export function discretiseWithSources(
  body: Body,
  outputOrder: number,
  count: number,
  engine: Engine,
): Discretisation {
  const { profile, s } = body;
  const { backend } = engine;
  const stretch = profile.halfWidth / profile.halfLength;
  const nodes = surfaceNodes(profile, count, stretch, engine.keep(gaussRules));
  const origin = originTraces(nodes, outputOrder);
  const pairing = (tests: ComplexMatrix, trials: ComplexMatrix): ComplexMatrix => {
    const product = zeros(tests.columns, trials.columns);
    backend.multiply(product, tests, trials, { left: "transpose" });
    return product;
  };

  return (m) => {
    const traces = origin(m);
    const classes = waveClasses(m, outputOrder, profile.mirrored).map((waves: Wave[]) => {
      const typed = waves.map(({ type, n }) => ({ type, trace: traces[n - lowestOrder(m)] }));
      const rows = placesOf(waves, m, outputOrder);
      return { rows, trials: trialColumns(typed, ONE, nodes.count), tests: testColumns(typed, nodes, false) };
    });
    return (sources) => {
      const places = sourcePlaces(body, sources);
      const inside = pairedTraces((z) => sourceTrace("regular", s, z, m, nodes), places);
      const outside = pairedTraces((z) => sourceTrace("outgoing", ONE, z, m, nodes), places);
      const t = zeros(blockSize(m, outputOrder), blockSize(m, outputOrder));
      for (const [parity, { rows, trials, tests }] of classes.entries()) {
        const internal = trialColumns(sourcesOfClass(inside, m, parity, profile.mirrored), s, nodes.count);
        const nulls = testColumns(sourcesOfClass(outside, m, parity, profile.mirrored), nodes, true);
        const amplitudes = pairing(nulls, trials);
        const a = pairing(nulls, internal);
        levelRows(a, amplitudes);
        backend.factorise(a).solve(amplitudes);
        const part = zeros(rows.length, rows.length);
        backend.multiply(part, pairing(tests, internal), amplitudes);
        for (const [j, column] of rows.entries()) {
          for (const [i, row] of rows.entries()) {
            t.data[2 * (row + column * t.stride)] = -part.data[2 * (i + j * rows.length) + 1];
            t.data[2 * (row + column * t.stride) + 1] = part.data[2 * (i + j * rows.length)];
          }
        }
      }
      return t;
    };
  };
}

/** Scales the equations a x = b so that each row of `a` has a largest entry of 1. */
function levelRows(a: ComplexMatrix, b: ComplexMatrix): void {
  const largest = new Float64Array(a.rows);
  for (let at = 0; at < a.data.length; at++) {
    const row = (at >> 1) % a.rows;
    largest[row] = Math.max(largest[row], Math.abs(a.data[at]));
  }
  for (const { data } of [a, b])
    for (let at = 0; at < data.length; at++) data[at] /= largest[(at >> 1) % a.rows];
}
