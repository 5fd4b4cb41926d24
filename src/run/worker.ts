import { serve } from "./threads/serve.js";

/** The bundler includes each tasks.ts that this pattern matches; a worker evaluates only those that it runs. */
export const work = (): Promise<never> => serve((folder) => import(`../${folder}/tasks.ts`));
