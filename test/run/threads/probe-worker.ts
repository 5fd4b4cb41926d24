import { serve } from "../../../src/run/threads/serve.js";
import { tasks } from "./probe-tasks.js";

await serve(async () => ({ tasks }));
