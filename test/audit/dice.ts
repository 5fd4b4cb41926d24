import { RandomNumbers } from "../../src/deck/generators/random-numbers.js";
import type { EulerAngles } from "../../src/math/geometry.js";
import type { Problem } from "./problem.js";

/** Short numbers make decks that can be read. */
export const rounded = (value: number): number => Number(value.toPrecision(5));

/** An entry of a table of choices. */
export interface Option<Subject = Problem> {
  readonly name: string;
  /** Its chance, beside that of the others that fit. */
  readonly weight: number;
  fits?(subject: Subject): boolean;
}

export interface Choice<Made = Partial<Problem>> extends Option {
  make(problem: Problem, dice: Dice): Made;
}

export class Dice extends RandomNumbers {
  between(low: number, high: number): number {
    return rounded(low + (high - low) * this.uniform());
  }

  /** Uniform in the logarithm. */
  spread(low: number, high: number): number {
    return rounded(low * (high / low) ** this.uniform());
  }

  chance(probability: number): boolean {
    return this.uniform() < probability;
  }

  turn(): EulerAngles {
    return [this.between(0, 6.28), rounded(Math.acos(this.signed())), this.between(0, 6.28)];
  }

  /** One of the entries that fit, if any does. */
  choose<Subject, Entry extends Option<Subject>>(
    table: readonly Entry[],
    subject: Subject,
  ): Entry | undefined {
    const fitting = table.filter((entry) => entry.fits?.(subject) ?? true);
    let rest = this.uniform() * fitting.reduce((sum, { weight }) => sum + weight, 0);
    return fitting.find(({ weight }) => {
      rest -= weight;
      return rest < 0;
    });
  }
}
