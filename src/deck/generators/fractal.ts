import { dot, ORIGIN, times, type Vector3 } from "../../math/geometry.js";
import { ClusterJoiner, CONTACT } from "./join-clusters.js";
import { power } from "./portable-math.js";
import type { RandomNumbers } from "./random-numbers.js";

/** A solid unit sphere's own share of the squared radius of gyration. */
const OWN_GYRATION = 3 / 5;

/** Smaller parts of an aggregate have too few shapes to follow every law, and come as near to it as they can. */
const FEWEST_EXACT = 24;
/** Pairs of halves that are grown for one cluster before its law counts as out of reach. */
const MOST_PAIRS = 30;
/** Near the edge of what can be reached, the retries of all levels multiply. This bounds the spheres grown. */
const MOST_WORK = { least: 20_000, perSphere: 20 };
/** The step by which a separation that is out of reach moves towards one that is not. */
const YIELD = 1.03;
/** Two clusters can all but always touch at this share of their widest separation. */
const EASY_SHARE = 0.8;

/** N = prefactor · (R_g/a)^dimension, for N solid spheres of radius a with the radius of gyration R_g. */
export interface FractalLaw {
  readonly dimension: number;
  readonly prefactor: number;
}

/** A part of `count` spheres could not follow the law; `prefactor` is the nearest that it came, at that dimension. */
interface Unreached {
  readonly kind: "unreached";
  readonly count: number;
  readonly prefactor: number;
}

export type Aggregate = { readonly kind: "grown"; readonly centres: Vector3[] } | Unreached;

/** N·R_g², for centres about their mean. */
const inertiaOf = (centres: readonly Vector3[]): number =>
  centres.reduce((sum, centre) => sum + dot(centre, centre) + OWN_GYRATION, 0);

/** Joins two clusters at the separation nearest to `wanted` that can be had. */
function joinNearest(joiner: ClusterJoiner, wanted: number): Vector3[] {
  const easy = EASY_SHARE * joiner.widest;
  let separation = Math.min(Math.max(wanted, 1), joiner.widest);
  for (;;) {
    separation = separation < easy ? separation * YIELD : separation / YIELD;
    const joined = joiner.join(separation);
    if (joined) return joined;
  }
}

class Growth {
  private work: number;

  constructor(
    private readonly total: number,
    private readonly law: FractalLaw,
    private readonly random: RandomNumbers,
  ) {
    this.work = MOST_WORK.least + MOST_WORK.perSphere * total;
  }

  grow(count: number): Aggregate {
    if (count <= 2) return { kind: "grown", centres: this.smallest(count) };
    const { dimension, prefactor } = this.law;
    const inertia = count * power(count / prefactor, 2 / dimension);
    for (let pair = 1; ; pair++) {
      // A lone sphere has no arm to turn, so it is the half that stays put.
      const first = this.grow(Math.floor(count / 2));
      if (first.kind === "unreached") return first;
      const second = this.grow(Math.ceil(count / 2));
      if (second.kind === "unreached") return second;
      const [a, b] = [first.centres, second.centres];
      // The parallel-axis theorem gives the distance between the two centres.
      const excess = inertia - inertiaOf(a) - inertiaOf(b);
      const separation = Math.sqrt(Math.max(0, (excess * count) / (a.length * b.length)));
      const joiner = new ClusterJoiner(a, b, this.random);
      const centres = joiner.join(separation);
      if (centres) return { kind: "grown", centres };
      if (count < Math.min(FEWEST_EXACT, this.total))
        return { kind: "grown", centres: joinNearest(joiner, separation) };
      if (pair < MOST_PAIRS && this.work > 0) continue;
      const nearest = inertiaOf(joinNearest(joiner, separation));
      return { kind: "unreached", count, prefactor: count / power(nearest / count, dimension / 2) };
    }
  }

  private smallest(count: number): Vector3[] {
    this.work -= count;
    if (count === 1) return [ORIGIN];
    const arm = times(this.random.direction(), CONTACT / 2);
    return [arm, times(arm, -1)];
  }
}

/**
 * An aggregate of touching unit spheres about its centre of mass, by tunable cluster–cluster aggregation: two halves,
 * each grown in the same way, are joined at the distance at which the whole follows the law.
 */
export function growAggregate(count: number, law: FractalLaw, random: RandomNumbers): Aggregate {
  return new Growth(count, law, random).grow(count);
}
