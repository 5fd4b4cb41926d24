import type { ParticleAccuracy, Results } from "../config/results.js";
import { NO_ESTIMATE, roundedUp } from "../config/stated-error.js";

/** No error is stated as less than the rounding of a double. */
const figure = (error: number): string => roundedUp(Math.max(error, Number.EPSILON)).toExponential(1);

/** What a run's closing summary says of its errors: the worst over all wavelengths. */
export class AccuracySummary {
  private readonly leastAccurate = new Map<number, ParticleAccuracy>();
  private highestOrder = 0;
  private error = 0;

  add({ particleAccuracy = [], chosenOrders }: Results): void {
    for (const order of chosenOrders?.orders ?? []) this.highestOrder = Math.max(this.highestOrder, order);
    this.error = Math.max(this.error, chosenOrders?.error ?? 0);
    for (const accuracy of particleAccuracy) {
      const worst = this.leastAccurate.get(accuracy.particle);
      if (!worst || accuracy.error > worst.error) this.leastAccurate.set(accuracy.particle, accuracy);
    }
  }

  /** With automatic orders one figure holds all the errors. Otherwise only those of the shapes are known. */
  lines(mostShapes: number): string[] {
    const shapes = [...this.leastAccurate.values()].sort((a, b) => b.error - a.error).slice(0, mostShapes);
    const method = (shape: ParticleAccuracy): string =>
      `Particle type ${shape.particle + 1}: ${shape.method} method`;
    if (this.highestOrder === 0)
      return shapes.map(
        (shape) =>
          `${method(shape)}, estimated relative error ${figure(shape.error)} for the particle alone.`,
      );
    const claim =
      this.error < NO_ESTIMATE ? `estimated relative error ${figure(this.error)}` : "no error can be stated";
    return [
      `Chose orders up to ${this.highestOrder}: ${claim}.`,
      ...shapes.map((shape) => `${method(shape)}.`),
    ];
  }
}
