import { confine, squaredDistance } from "./container.js";
import type { RandomNumbers } from "./random-numbers.js";
import type { SpherePile } from "./sphere-pile.js";

/** A packing gets so many rounds that they move about `spheres` spheres, within these bounds. */
const ROUNDS = { least: 40, most: 200, spheres: 200_000 };
const SWEEPS_PER_ROUND = 5;

/** A cage's half side, in mean radii. It grows or shrinks by `step` so that about `acceptance` of the moves succeed. */
const CAGE = { first: 0.1, most: 0.6, step: 1.3, acceptance: 0.25 };

/** The neighbours of sphere i are `others` from `starts[i]` up to `starts[i + 1]`. */
function neighbourLists({ pairs, radii }: SpherePile): { starts: Int32Array; others: Int32Array } {
  const starts = new Int32Array(radii.length + 1);
  for (let at = 0; at < pairs.length; at++) starts[pairs.items[at]]++;
  for (let i = 0; i < radii.length; i++) starts[i + 1] += starts[i];
  const others = new Int32Array(pairs.length);
  for (let at = 0; at < pairs.length; at++) others[--starts[pairs.items[at]]] = pairs.items[at ^ 1];
  return { starts, others };
}

/**
 * Metropolis moves of hard spheres, which tend to make all arrangements without overlap equally likely. In each
 * round a sphere is caged in a cube, so that its neighbours are listed once. The cube is placed at random about the
 * sphere, which keeps detailed balance.
 */
export function shake(pile: SpherePile, random: RandomNumbers): void {
  const { container, centres, radii, periods } = pile;
  const rounds = Math.min(ROUNDS.most, Math.max(ROUNDS.least, ROUNDS.spheres / radii.length));
  let cage = CAGE.first * pile.meanRadius;
  // Between hard walls one diameter apart, only moves along the walls can succeed.
  const reach = (axis: number, radius: number): number =>
    container.periodic[axis] ? cage : Math.min(cage, container.half[axis] - radius);
  const cages = new Float64Array(centres.length);
  const trial = new Float64Array(3);
  for (let round = 0; round < rounds; round++) {
    for (let i = 0; i < radii.length; i++) {
      for (let axis = 0; axis < 3; axis++)
        cages[3 * i + axis] = centres[3 * i + axis] + reach(axis, radii[i]) * random.signed();
    }
    pile.findPairs(cages, 1, Math.sqrt(3) * cage);
    const { starts, others } = neighbourLists(pile);
    let moves = 0;
    for (let sweep = 0; sweep < SWEEPS_PER_ROUND; sweep++) {
      for (let i = pile.firstFixed ? 1 : 0; i < radii.length; i++) {
        for (let axis = 0; axis < 3; axis++)
          trial[axis] = cages[3 * i + axis] + reach(axis, radii[i]) * random.signed();
        let isFree = !confine(container, trial, 0, radii[i]);
        for (let at = starts[i]; isFree && at < starts[i + 1]; at++) {
          const contact = radii[i] + radii[others[at]];
          isFree = squaredDistance(trial, 0, centres, 3 * others[at], periods) >= contact * contact;
        }
        if (!isFree) continue;
        for (let axis = 0; axis < 3; axis++) centres[3 * i + axis] = trial[axis];
        moves++;
      }
    }
    // A cage that followed the spheres to the end would hold them longer where they are crowded.
    if (2 * round >= rounds) continue;
    const isRoomy = moves > CAGE.acceptance * SWEEPS_PER_ROUND * radii.length;
    cage = isRoomy ? Math.min(CAGE.most * pile.meanRadius, cage * CAGE.step) : cage / CAGE.step;
  }
}
