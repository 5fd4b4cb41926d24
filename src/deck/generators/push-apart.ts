import { confine, nearestImage, squaredDistance } from "./container.js";
import type { SpherePile } from "./sphere-pile.js";

/** The spheres repel as if this much larger, so that the true overlaps end after finitely many steps. */
const SWELLING = 1.002;
/** How far, in mean radii, a sphere may move before the pairs are listed again. */
const SKIN = 0.2;
/** The spheres are jammed once so many steps leave more than this share of the energy. */
const JAM = { steps: 150, share: 0.9 };

/** Springs between overlapping spheres, of energy Σ depth². */
class Springs {
  readonly forces: Float64Array;
  readonly contacts: Int32Array;
  energy = 0;
  overlaps = 0;
  private readonly listedAt: Float64Array;

  constructor(
    private readonly pile: SpherePile,
    private readonly scale: number,
  ) {
    this.forces = new Float64Array(pile.centres.length);
    this.contacts = new Int32Array(pile.radii.length);
    this.listedAt = pile.centres.slice();
    pile.findPairs(pile.centres, SWELLING * scale, SKIN * pile.meanRadius);
  }

  update(): void {
    const { forces, contacts, scale } = this;
    const { centres, radii, periods, pairs } = this.pile;
    this.relist();
    forces.fill(0);
    contacts.fill(0);
    let [energy, overlaps] = [0, 0];
    for (let at = 0; at < pairs.length; at += 2) {
      const i = pairs.items[at];
      const j = pairs.items[at + 1];
      const x = nearestImage(centres[3 * i] - centres[3 * j], periods[0]);
      const y = nearestImage(centres[3 * i + 1] - centres[3 * j + 1], periods[1]);
      const z = nearestImage(centres[3 * i + 2] - centres[3 * j + 2], periods[2]);
      const distance = Math.sqrt(x * x + y * y + z * z);
      const contact = scale * (radii[i] + radii[j]);
      const depth = SWELLING * contact - distance;
      if (depth <= 0) continue;
      if (distance < contact) overlaps++;
      energy += depth * depth;
      contacts[i]++;
      contacts[j]++;
      const push = distance > 0 ? depth / distance : 0;
      forces[3 * i] += push * x;
      forces[3 * i + 1] += push * y;
      forces[3 * i + 2] += push * z;
      forces[3 * j] -= push * x;
      forces[3 * j + 1] -= push * y;
      forces[3 * j + 2] -= push * z;
    }
    [this.energy, this.overlaps] = [energy, overlaps];
  }

  private relist(): void {
    const { pile, listedAt } = this;
    const skin = SKIN * pile.meanRadius;
    for (let at = 0; at < listedAt.length; at += 3) {
      if (squaredDistance(pile.centres, at, listedAt, at, pile.periods) <= skin * skin) continue;
      listedAt.set(pile.centres);
      pile.findPairs(pile.centres, SWELLING * this.scale, skin);
      return;
    }
  }
}

/**
 * Moves the spheres, with their radii times `scale`, until none overlap; false if they jam first. This is
 * Nesterov's accelerated descent, projected within the walls, and restarted whenever it runs uphill.
 */
export function pushApart(pile: SpherePile, scale: number): boolean {
  const { container, centres, radii } = pile;
  for (let i = 0; i < radii.length; i++) confine(container, centres, 3 * i, scale * radii[i]);
  const springs = new Springs(pile, scale);
  const { forces, contacts } = springs;
  const settled = centres.slice();
  let [run, lowest, lowestBefore] = [0, Infinity, Infinity];
  for (let step = 1; ; step++) {
    springs.update();
    if (springs.overlaps === 0) return true;
    lowest = Math.min(lowest, springs.energy);
    if (step % JAM.steps === 0) {
      if (lowest >= JAM.share * lowestBefore) return false;
      lowestBefore = lowest;
    }
    const momentum = run / (run + 3);
    let work = 0;
    for (let i = pile.firstFixed ? 1 : 0; i < radii.length; i++) {
      // The inverse of the stiffest mode that so many springs can give.
      const compliance = 1 / (2 + 0.7 * contacts[i]);
      for (let at = 3 * i; at < 3 * i + 3; at++) centres[at] += compliance * forces[at];
      confine(container, centres, 3 * i, scale * radii[i]);
      for (let at = 3 * i; at < 3 * i + 3; at++) {
        const move = centres[at] - settled[at];
        work += forces[at] * move;
        settled[at] = centres[at];
        centres[at] += momentum * move;
      }
      confine(container, centres, 3 * i, scale * radii[i]);
    }
    run = work > 0 ? run + 1 : 0;
  }
}
