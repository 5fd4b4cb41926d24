import type { Task } from "../../linalg/engine.js";
import { marchTask } from "./march.js";

export const tasks: readonly Task<never, unknown>[] = [marchTask];
