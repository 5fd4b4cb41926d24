// What passes between rank 0, which runs the deck, and the ranks that serve it.
import type { Failure } from "../threads/protocol.js";

/** Whole tasks, for a rank's threads. They are numbered from `ticket` on. */
export interface Work {
  readonly kind: "work";
  readonly task: string;
  readonly ticket: number;
  readonly inputs: readonly unknown[];
}

/** What has come of one input. */
export interface Finished {
  readonly ticket: number;
  readonly output?: unknown;
  readonly failure?: Failure;
}

/** A broadcast of `from` follows, and then a sum of the ranks' parts of `to`. */
export interface Product {
  readonly kind: "product";
  readonly id: number;
  readonly fromRows: number;
  readonly toRows: number;
  readonly columns: number;
}

export type Command =
  | Work
  | Product
  | { readonly kind: "share"; readonly id: number; readonly task: string; readonly setup: unknown }
  | { readonly kind: "release" }
  | { readonly kind: "stop" };

export type Report =
  /** `command` is what the rank was asked to run. */
  | { readonly kind: "hello"; readonly threads: number; readonly command: string }
  | { readonly kind: "finished"; readonly items: readonly Finished[] }
  | { readonly kind: "stopped" };
