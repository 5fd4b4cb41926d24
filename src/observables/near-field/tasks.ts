import type { Task } from "../../linalg/engine.js";
import { chunkTask } from "./chunk.js";

export const tasks: readonly Task<never, unknown>[] = [chunkTask];
