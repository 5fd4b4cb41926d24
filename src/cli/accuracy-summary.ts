import type { ParticleAccuracy, Results } from "../config/results.js";
import { NO_ESTIMATE, roundedUp } from "../config/stated-error.js";

/** No error is stated as less than the rounding of a double. */
const claim = (error: number): string =>
  error < NO_ESTIMATE
    ? `estimated relative error ${roundedUp(Math.max(error, Number.EPSILON)).toExponential(1)}`
    : "no error can be stated";

const methodOf = ({ particle, method }: ParticleAccuracy): string =>
  `Particle type ${particle + 1}: ${method} method`;

/** What a run's closing summary says of its errors: the worst over all wavelengths. */
export class AccuracySummary {
  private readonly leastAccurate = new Map<number, ParticleAccuracy>();
  private highestOrder = 0;
  private orderError = 0;
  private sizeError = 0;

  add({ particleAccuracy = [], chosenOrders, sizeError = 0 }: Results): void {
    for (const order of chosenOrders?.orders ?? []) this.highestOrder = Math.max(this.highestOrder, order);
    this.orderError = Math.max(this.orderError, chosenOrders?.error ?? 0);
    this.sizeError = Math.max(this.sizeError, sizeError);
    for (const accuracy of particleAccuracy) {
      const worst = this.leastAccurate.get(accuracy.particle);
      if (!worst || accuracy.error > worst.error) this.leastAccurate.set(accuracy.particle, accuracy);
    }
  }

  /** One figure holds all the errors that are known. Only shapes at given orders have one each. */
  lines(mostShapes: number): string[] {
    const { highestOrder, orderError, sizeError } = this;
    const shapes = [...this.leastAccurate.values()].sort((a, b) => b.error - a.error).slice(0, mostShapes);
    if (highestOrder === 0 && sizeError === 0)
      return shapes.map((shape) => `${methodOf(shape)}, ${claim(shape.error)} for the particle alone.`);
    const whole =
      highestOrder > 0
        ? `Chose orders up to ${highestOrder}: ${claim(orderError + sizeError)}.`
        : `Mean over sizes, at the orders given: ${claim((shapes[0]?.error ?? 0) + sizeError)}.`;
    return [whole, ...shapes.map((shape) => `${methodOf(shape)}.`)];
  }
}
