import type { Task } from "../../linalg/engine.js";
import { rankShare } from "./across-ranks.js";
import { translationShare } from "./kernel.js";

export const tasks: readonly Task<never, unknown>[] = [translationShare, rankShare];
