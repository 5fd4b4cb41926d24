import type { Task } from "../linalg/engine.js";
import { jobTask } from "./solve-job.js";

export const tasks: readonly Task<never, unknown>[] = [jobTask];
