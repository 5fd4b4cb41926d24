import { Refusal } from "../../config/diagnostic.js";
import { type Interval, type Refinement, refinePanels } from "../../math/adaptive-quadrature.js";
import { abs, add, type Complex, complex, div, mul, scale, sqrt, sub } from "../../math/complex.js";
import { gaussLegendre } from "../../math/quadrature.js";
import { mediumOf } from "../../waves/medium.js";
import { normalWavenumber, StackWaves } from "./fresnel.js";
import { DOWN, Stack, UP, WAYS } from "./stack.js";

/** Nodes κ and weights dκ. */
export interface ContourRule {
  readonly nodes: readonly Complex[];
  readonly weights: readonly Complex[];
}

/** What the integrands hold besides the response of the layers, which sets how fast they turn. */
export interface Integrands {
  readonly layers: readonly [target: number, source: number];
  /** The largest lateral distance. */
  readonly span: number;
  /** The longest way along z from a source to a target. */
  readonly height: number;
  /** The sum of the two multipole orders. */
  readonly orders: number;
}

/** The response is resolved by degree 24 on a panel; its rule grows to 32 nodes as the rest turns by up to these radians. */
const PROBE = { nodes: 12, tolerance: 1e-11, mostPanels: 4000 };
const PANEL_NODES = [16, 20, 24, 28, 32];
const PANEL_RADIANS = 34;
/** Tables for more nodes than this would fill the memory. */
const MOST_NODES = 3e5;
/** A wave that has decayed by e^−this is gone. */
export const DECAYED = 32;

/** The depth of the path over k₀, where nothing asks for less; and the least that it may become. */
const DEPTHS = { usual: 0.3, least: 1e-5 };
/** Two paths enclose a pole if their integrals differ by this share, which is far above the probe's tolerance. */
const ENCLOSED = 1e-8;
/** Im ε/|ε| that moves the poles of a lossless metal clear of the shallowest path, to the side on which they belong. */
const TRIAL_LOSS = 2e-3;

function unresolved(cause: string, remedy: string): Refusal {
  return new Refusal({ code: "unresolved-layers", cause, remedy });
}

/** The corners of a path from 0 to `to` that runs `depth` below the real axis, and so below the poles of guided modes. */
export function dip(to: number, depth: number): Complex[] {
  const sunk = Math.min(depth, to / 3);
  return [complex(0), complex(sunk, -sunk), complex(to - sunk, -sunk), complex(to)];
}

/** The point of a path at a parameter whose whole part counts the legs. */
function pointOn(corners: readonly Complex[], at: number): { point: Complex; slope: Complex } {
  const leg = Math.min(Math.floor(at), corners.length - 2);
  const slope = sub(corners[leg + 1], corners[leg]);
  return { point: add(corners[leg], scale(slope, at - leg)), slope };
}

/** Integrates what the layers do to a wave, over k_z, beside a term that keeps the scale when they do nothing. */
function probe(
  stack: Stack,
  [target, source]: Integrands["layers"],
  corners: readonly Complex[],
): Refinement {
  const leavings = WAYS.filter((way) => stack.outer(way) !== source);
  const response = (at: number): number[] => {
    const { point, slope } = pointOn(corners, at);
    const waves = new StackWaves(stack, point);
    const free = div(slope, waves.kz[source]);
    const values = [free.re, free.im];
    for (let polarisation = 0; polarisation < 2; polarisation++) {
      for (let i = 0; i < leavings.length; i++) {
        const carried = waves.carry(polarisation, target, source, leavings[i]);
        const down = mul(carried[DOWN], free);
        const up = mul(carried[UP], free);
        values.push(down.re, down.im, up.re, up.im);
      }
    }
    return values;
  };
  const refinement = refinePanels(
    response,
    corners.slice(1).map((_, leg): Interval => [leg, leg + 1]),
    PROBE,
  );
  if (refinement.converged) return refinement;
  throw unresolved(
    "The layers have a resonance too sharp for the integrals over plane waves to resolve.",
    "Give the metal, or the layer that guides light, a small loss.",
  );
}

function enclosesPole(stack: Stack, depth: number): boolean {
  const { vacuumWavenumber } = stack.media[0];
  const reach = stack.singularReach(vacuumWavenumber);
  return stack.boundaries.some((_, layer) => {
    if (layer === 0) return false;
    const [deep, shallow] = [depth, DEPTHS.least * vacuumWavenumber].map((each) =>
      probe(stack, [layer, layer], dip(reach, each)),
    );
    return deep.integral.some(
      (value, i) => Math.abs(value - shallow.integral[i]) > ENCLOSED * deep.magnitude,
    );
  });
}

/**
 * How far below the real axis a path may run. Films with a metal can guide backward waves, whose poles lie below the
 * axis, and the path must stay above those.
 */
export function safeDepth(stack: Stack): number {
  const { vacuumWavenumber } = stack.media[0];
  let depth = DEPTHS.usual * vacuumWavenumber;
  if (stack.permittivities.every(({ re }) => re > 0)) return depth;
  while (depth > DEPTHS.least * vacuumWavenumber && enclosesPole(stack, depth)) depth /= 4;
  const damped = stack.media.map((medium, layer) => {
    const { re, im } = stack.permittivities[layer];
    return im >= -TRIAL_LOSS * re
      ? medium
      : mediumOf((2 * Math.PI) / vacuumWavenumber, sqrt(complex(re, -TRIAL_LOSS * re)));
  });
  const isDamped = damped.some((medium, j) => medium !== stack.media[j]);
  if (
    depth > DEPTHS.least * vacuumWavenumber &&
    !(isDamped && enclosesPole(new Stack(damped, stack.boundaries), depth))
  )
    return depth;
  throw unresolved(
    "The layers guide a backward wave with next to no loss, which the integrals over plane waves cannot pass.",
    "Give the metal its loss.",
  );
}

/** The radians through which an integrand turns, or the e-folds by which it changes, between two points. */
function radiansBetween(
  stack: Stack,
  { layers, span, height, orders }: Integrands,
  from: Complex,
  to: Complex,
): number {
  let most = 0;
  for (const layer of layers) {
    const k = stack.media[layer].left;
    const [first, last] = [from, to].map((kappa) => normalWavenumber(k, kappa));
    // k_z + iκ = k e^(iθ)
    const turn = div(add(last, complex(-to.im, to.re)), add(first, complex(-from.im, from.re)));
    const angle = Math.hypot(Math.log(abs(turn)), Math.atan2(turn.im, turn.re));
    const alive = Math.min(height, (DECAYED + 2 * orders) / Math.min(first.im, last.im));
    most = Math.max(most, alive * abs(sub(last, first)) + orders * angle);
  }
  return most + span * abs(sub(to, from));
}

/** A rule along a path that resolves both the layers and the integrands. */
export function contourRule(stack: Stack, integrands: Integrands, corners: readonly Complex[]): ContourRule {
  const rules = PANEL_NODES.map((count) => gaussLegendre(count, 0, 1));
  const nodes: Complex[] = [];
  const weights: Complex[] = [];
  const cover = (from: Complex, to: Complex): void => {
    const width = sub(to, from);
    const load = radiansBetween(stack, integrands, from, to) / PANEL_RADIANS;
    const parts = Math.ceil(load);
    if (nodes.length > MOST_NODES) {
      throw new Refusal({
        code: "too-large",
        cause: `The integrals over plane waves need more than ${MOST_NODES} points: the particles or the points of the map lie too many wavelengths apart.`,
        remedy: "Bring them closer together, or treat distant particles in separate runs.",
      });
    }
    if (parts > 1) {
      const middle = add(from, scale(width, Math.floor(parts / 2) / parts));
      cover(from, middle);
      cover(middle, to);
      return;
    }
    const gauss = rules[Math.ceil(load * (rules.length - 1))];
    for (let j = 0; j < gauss.nodes.length; j++) {
      nodes.push(add(from, scale(width, gauss.nodes[j])));
      weights.push(scale(width, gauss.weights[j]));
    }
  };
  for (const [from, to] of probe(stack, integrands.layers, corners).panels)
    cover(pointOn(corners, from).point, pointOn(corners, to).point);
  return { nodes, weights };
}
