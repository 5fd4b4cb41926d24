import type { ProblemSpec } from "../../../src/library/spec.js";
import type { Option } from "../dice.js";
import type { Orders, Problem } from "../problem.js";

export interface Task {
  readonly problem: Problem;
  readonly orders: Orders;
}

export interface Deck {
  readonly dialect: string;
  readonly text: string;
  readonly sideFiles?: Readonly<Record<string, string>>;
  /** The value of `--tolerance`. */
  readonly tolerance?: number;
  /** Its unit of length in nm, if that is not 1. */
  readonly unit?: number;
}

export type Input = Deck | { readonly spec: ProblemSpec };

/** A way to put a problem to the product. It `fits` those that it can express. */
export interface FrontEnd extends Option<Task> {
  fits(task: Task): boolean;
  write(task: Task): Input;
  /** At a fixed order it solves other equations than the rest do, or it takes no order. */
  readonly truncatesOtherwise?: boolean;
  /** Its directions and the phase of its light are its own, so that only it can give their finer values. */
  readonly hasOwnFrame?: boolean;
}

export const degrees = (angle: number): number => (angle / Math.PI) * 180;
