// Makes a fresh clone ready: installs the locked dependencies when they are missing or stale, then builds.
import { spawnSync } from "node:child_process";
import { existsSync, statSync } from "node:fs";

const installed = "node_modules/.package-lock.json";
if (!existsSync(installed) || statSync(installed).mtimeMs + 1000 < statSync("package-lock.json").mtimeMs) {
  const install = ["ci", "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund"];
  const { status } = spawnSync(process.execPath, [process.env.npm_execpath, ...install], {
    stdio: "inherit",
  });
  if (status !== 0) process.exit(status ?? 1);
}
await import("./build.js");
