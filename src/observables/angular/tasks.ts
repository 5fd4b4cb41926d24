import { ringAverageTask } from "./azimuth-average.js";
import { mergeTask } from "./coarsen.js";
import { projectionTask } from "./dense-average.js";
import { sourceAmplitudeTask } from "./source-amplitudes.js";

export const tasks = [ringAverageTask, mergeTask, projectionTask, sourceAmplitudeTask];
