import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const COMMAND = fileURLToPath(new URL("../../bin/scatterdeck.js", import.meta.url));

/** Runs the built command in `folder`, and returns its `status`, `stdout` and `stderr`. */
export function scatterdeck(folder, ...args) {
  // No test may depend on the user's cache, or add to it.
  const env = { ...process.env, SCATTERDECK_CACHE_DIR: join(folder, ".cache") };
  return spawnSync(process.execPath, [COMMAND, ...args], { cwd: folder, env, encoding: "utf8" });
}
