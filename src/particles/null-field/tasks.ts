import type { Task } from "../../linalg/engine.js";
import { blocksTask } from "./all-blocks.js";

export const tasks: readonly Task<never, unknown>[] = [blocksTask];
