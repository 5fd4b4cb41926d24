import type { Task } from "./engine.js";
import { gramShare, productShare, realProductShare, triangleShare } from "./wasm/shares.js";

export const tasks: readonly Task<never, unknown>[] = [
  productShare,
  realProductShare,
  triangleShare,
  gramShare,
];
