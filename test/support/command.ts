import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

export const COMMAND = fileURLToPath(new URL("../../bin/scatterdeck.js", import.meta.url));

/** Runs the built command in `folder`, and returns its `status`, `stdout` and `stderr`. */
export function scatterdeck(folder, ...args) {
  return spawnSync(process.execPath, [COMMAND, ...args], { cwd: folder, encoding: "utf8" });
}
