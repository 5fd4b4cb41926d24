// Bundles src/ into dist/. See bin/load.js for why the command is one script with a cache of compiled code.
import { execFileSync } from "node:child_process";
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { build } from "esbuild";

const COMMON = {
  bundle: true,
  platform: "node",
  target: "node20",
  packages: "external",
  // This inlines constants, which a bundle otherwise turns into variables that the optimiser must reload.
  minifySyntax: true,
  logLevel: "warning",
};

/** Every module is evaluated only when it is first imported. */
const ENTRY = `
export const command = () => import("./src/cli/main.ts");
export const restartIfLimited = async () => (await import("./src/cli/restart.ts")).restartIfLimited();
export const worker = async () => (await import("./src/run/worker.ts")).work();
export const library = async () => (await import("./src/library/serve.ts")).serve();
`;

/** ASCII needs no decoding. Only regular expressions still hold anything else. */
const toAscii = (code) =>
  code.replaceAll(/[\u0080-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);

/** The public types lie in these files alone, so nothing else need be read or checked for them. */
const PUBLIC = ["index", "library/api", "library/error", "library/spec", "library/types"];

/** What a caller loads is small: the work is done by program.js, in another process. */
async function bundleLibrary() {
  await build({ ...COMMON, entryPoints: ["src/index.ts"], format: "esm", outfile: "dist/index.js" });
  const flags =
    "--ignoreConfig --declaration --emitDeclarationOnly --noCheck --noResolve --outDir dist/types";
  const sources = PUBLIC.map((name) => `src/${name}.ts`);
  const tsc = join(dirname(createRequire(import.meta.url).resolve("typescript/package.json")), "bin", "tsc");
  execFileSync(process.execPath, [tsc, ...flags.split(" "), ...sources], { stdio: "inherit" });
}

export async function bundle() {
  const { outputFiles } = await build({
    ...COMMON,
    stdin: { contents: ENTRY, resolveDir: "." },
    format: "cjs",
    define: { "import.meta.url": "moduleUrl" },
    minifyWhitespace: true,
    write: false,
  });
  // What is still imported dynamically is a package. A cached script has no loader of its own, and is handed one.
  const code = toAscii(outputFiles[0].text.replaceAll(/\bimport\((?=\s*")/g, "importPackage("));
  rmSync("dist", { recursive: true, force: true });
  mkdirSync("dist");
  writeFileSync(
    "dist/program.js",
    `(function (module, require, moduleUrl, importPackage) {"use strict";${code}})`,
  );
  await bundleLibrary();
  execFileSync(process.execPath, ["scripts/cache-code.js"], { stdio: ["ignore", "ignore", "inherit"] });
}
