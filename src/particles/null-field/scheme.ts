import type { Engine } from "../../linalg/engine.js";
import type { ComplexMatrix } from "../../linalg/matrix.js";
import type { NullFieldMethod } from "./body.js";

/** The block of one m, laid out as in an `AxialTMatrix`, from the equations cut at the given order. */
export type BlockSolver = (order: number) => ComplexMatrix;

/** Sets up the equations of one m as far as the given order. */
export type Discretisation = (m: number, order: number) => BlockSolver;

/** One way to solve the null-field equations of a body. Its "order" is the count of unknowns of each type. */
export interface Scheme {
  readonly method: NullFieldMethod;
  /** The range of orders to try. */
  readonly firstOrder: number;
  readonly lastOrder: number;
  /** Successive orders are this far apart. */
  readonly step: number;
  /** Whether its blocks are as nearly reciprocal as they are converged, so that this can be asked of them. */
  readonly keepsReciprocity: boolean;
  /** The multipole order of its blocks. */
  blockOrder(order: number): number;
  /** A first guess at the quadrature nodes that an order needs. */
  nodesFor(order: number): number;
  /** The work to set up the equations of one m, and to solve them, in floating-point operations of a tuned product. */
  work(m: number, order: number, nodes: number): { readonly setUp: number; readonly solve: number };
  discretise(highestOrder: number, nodes: number, engine: Engine): Discretisation;
}
