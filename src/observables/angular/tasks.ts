import { ringAverageTask } from "./azimuth-average.js";
import { mergeTask } from "./coarsen.js";
import { rankSumTask } from "./rank-sums.js";
import { sourceAmplitudeTask } from "./source-amplitudes.js";

export const tasks = [ringAverageTask, mergeTask, rankSumTask, sourceAmplitudeTask];
