import { cannotWrite } from "../write-failure.js";

/** Runs `action` on the HDF5 file `name`. The library quotes the system's reason for a failure inside a long report. */
export function writingHdf5(name: string, action: () => unknown): void {
  try {
    action();
  } catch (error) {
    const reason = /error message = '([^']*)'/.exec(String((error as Error).message))?.[1];
    throw reason ? cannotWrite(name, `the system reports "${reason}"`) : error;
  }
}
