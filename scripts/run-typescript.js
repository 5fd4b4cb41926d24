// Runs a TypeScript program, such as a benchmark, with the arguments that follow it. Node 20 cannot do so itself.
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";

const [source] = process.argv.splice(2, 1);
const outfile = "generated/program.js";
await build({
  entryPoints: [source],
  outfile,
  bundle: true,
  platform: "node",
  format: "esm",
  packages: "external",
});
await import(pathToFileURL(resolve(outfile)).href);
