// Makes a fresh clone ready: installs the locked dependencies when they are missing or stale, then builds.
// With --if-missing, as when npm is itself installing or packing, any that are there will do.
import { spawnSync } from "node:child_process";
import { existsSync, statSync } from "node:fs";

const installed = "node_modules/.package-lock.json";
const isStale = () =>
  !existsSync(installed) || statSync(installed).mtimeMs + 1000 < statSync("package-lock.json").mtimeMs;
if (!existsSync("node_modules/esbuild") || (!process.argv.includes("--if-missing") && isStale())) {
  const install = ["ci", "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund"];
  // A script inherits the options of the command that runs it, such as `npm install -g .`.
  const here = ["--global=false", "--location=project", "--dry-run=false"];
  const { status } = spawnSync(process.execPath, [process.env.npm_execpath, ...install, ...here], {
    // `npm pack` prints the name of its file, and nothing else may.
    stdio: ["inherit", 2, "inherit"],
  });
  if (status !== 0) process.exit(status ?? 1);
}
await import("./build.js");
