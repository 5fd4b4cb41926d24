import type { Member } from "../../schemes/cluster.js";
import { balanceExponents } from "../../waves/medium.js";
import { unbalanceTMatrix } from "../../waves/t-matrix-edits.js";
import { orderPowers } from "../checks/order-powers.js";
import type { Job } from "../job.js";
import type { Outline } from "./locate.js";

/**
 * The head of a series ends with the last order that scatters this share of the strongest one's power. Its tail is its
 * last two orders, as far as they lie past the head: two, since a symmetry may silence every other one.
 */
const HEAD_POWER = 1e-4;

/**
 * On the circumscribing sphere, the terms of a slender body's series hardly fall. A tail that is this many times its head
 * there shows that the sphere is too small for the body, or that the tail is noise.
 */
const UNSOUND_TAIL = 16;

/** Such a series is summed only where its tail has fallen to this share of its head. */
const HARMLESS_TAIL = 0.01;

/** Within the circumscribing sphere, a series that has grown by this factor is past all use. */
const MOST_GROWTH = 100;

/** The search goes from 2⁻²⁰ to 2²⁰ times the radius given, in this many bisections of the exponent. */
const OCTAVES = 20;
const BISECTIONS = 16;

/**
 * At a distance from the centre: the largest terms of the head and of the tail of a particle's outgoing series, as powers
 * of two. Lit from all sides, order n has a field of about √(Σ|T|²) |hₙ₊₁(kr)|.
 */
function termsOf({ body, medium }: Member): (radius: number) => { head: number; tail: number } {
  const powers = orderPowers(unbalanceTMatrix(body.response, body.exponents));
  const strongest = Math.max(...powers);
  const pastHead = powers.findLastIndex((power) => power >= HEAD_POWER * strongest) + 1;
  const firstOfTail = Math.max(pastHead, powers.findLastIndex((power) => power > 0) - 1);
  return (radius) => {
    const exponents = balanceExponents(medium.left, radius, powers.length);
    const terms = powers.map((power, n) => Math.log2(Math.sqrt(power) / radius) + exponents[n + 1]);
    return {
      head: Math.max(...terms.subarray(0, pastHead)),
      tail: Math.max(...terms.subarray(firstOfTail)),
    };
  };
}

/** @param sumsWithin Whether the series is summed within the circumscribing sphere, until it plainly diverges. */
function voidRadiusOf(member: Member, sumsWithin: boolean): number {
  const { radius } = member.scatterer;
  const termsAt = termsOf(member);
  const reachOf = (isVoid: (terms: ReturnType<typeof termsAt>) => boolean): number => {
    let [low, high] = [-OCTAVES, OCTAVES];
    for (let step = 0; step < BISECTIONS; step++) {
      const middle = (low + high) / 2;
      if (isVoid(termsAt(radius * 2 ** middle))) low = middle;
      else high = middle;
    }
    return radius * 2 ** high;
  };
  const surface = termsAt(radius);
  if (2 ** (surface.tail - surface.head) > UNSOUND_TAIL)
    return reachOf(({ head, tail }) => 2 ** (tail - head) > HARMLESS_TAIL);
  if (!sumsWithin) return radius;
  return Math.min(
    radius,
    reachOf(({ head, tail }) => tail > head || 2 ** (head - surface.head) > MOST_GROWTH),
  );
}

/**
 * The outlines, with the distance within which the series of each imported particle is not summed. That is the radius of
 * its circumscribing sphere, unless the T-matrix itself shows it to be larger. TERMS goes on to the blanked spheroid, and
 * so do we with fixed orders, which claim no accuracy, but not where the series plainly diverges.
 */
export function withImportedReach(job: Job, outlines: readonly Outline[]): Outline[] {
  const { members } = job.cluster();
  const known = new Map<Member["body"], number>();
  return outlines.map((outline, j) => {
    if (outline.kind !== "imported") return outline;
    const sumsWithin = outline.blankedAspect !== undefined && job.config.orderTolerance === undefined;
    const voidRadius = known.get(members[j].body) ?? voidRadiusOf(members[j], sumsWithin);
    known.set(members[j].body, voidRadius);
    return { ...outline, voidRadius };
  });
}
