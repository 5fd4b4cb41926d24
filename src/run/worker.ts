import { serve } from "./threads/serve.js";

// The bundler makes a chunk of each tasks.ts that this pattern matches, so a worker loads only what it runs.
await serve((folder) => import(`../${folder}/tasks.ts`));
