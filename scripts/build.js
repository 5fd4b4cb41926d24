// grammar/*.peggy and kernels/*/ become modules under generated/, and src/ is bundled with them into dist/.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { bundle } from "./bundle.js";

// The compiler of the kernels is WebAssembly too: see src/run/threads/address-limit.ts.
const FLAG = "--disable-wasm-trap-handler";
const { NODE_OPTIONS = "" } = process.env;
const limits = existsSync("/proc/self/limits") ? readFileSync("/proc/self/limits", "utf8") : "";
if (
  /^Max address space +\d/m.test(limits) &&
  process.allowedNodeEnvironmentFlags.has(FLAG) &&
  !NODE_OPTIONS.includes(FLAG)
) {
  const env = { ...process.env, NODE_OPTIONS: `${NODE_OPTIONS} ${FLAG}` };
  process.exit(spawnSync(process.execPath, ["scripts/build.js"], { env, stdio: "inherit" }).status ?? 1);
}

const filesIn = (folder) => readdirSync(folder).sort();

/** Writes generated/<name>.js and its types, unless they were made from the same sources. */
async function generate(name, sources, make) {
  const hash = createHash("sha256");
  for (const source of [...sources, "package-lock.json", "scripts/build.js"]) {
    if (existsSync(source)) hash.update(readFileSync(source));
  }
  const stamp = `// ${hash.digest("hex")}\n`;
  const target = `generated/${name}.js`;
  if (existsSync(target) && readFileSync(target, "utf8").startsWith(stamp)) return;
  const { code, types } = await make();
  mkdirSync(dirname(target), { recursive: true });
  writeFileSync(`generated/${name}.d.ts`, types);
  writeFileSync(target, stamp + code);
}

/** Every grammar may use the rules of grammar/common.peggy, and may start from any rule named …File or …Line. */
async function compileGrammar(paths) {
  const { default: peggy } = await import("peggy");
  const grammar = paths.map((source) => ({ source, text: readFileSync(source, "utf8") }));
  const starts = [...grammar[0].text.matchAll(/^([A-Z]\w*(?:File|Line))\b/gm)].map((match) => match[1]);
  const code = peggy.generate(grammar, { output: "source", format: "es", allowedStartRules: starts });
  const rules = starts.map((rule) => JSON.stringify(rule)).join(" | ");
  const options = `{ startRule?: ${rules}; [option: string]: unknown }`;
  return { code, types: `export function parse(text: string, options?: ${options}): unknown;\n` };
}

async function compileKernel(folder) {
  const { default: asc } = await import("assemblyscript/asc");
  let binary;
  const { error, stderr } = await asc.main(
    [`${folder}/index.ts`, "--config", `${folder}/asconfig.json`, "--outFile", "kernel.wasm"],
    {
      writeFile: (name, contents) => {
        if (name.endsWith(".wasm")) binary = contents;
      },
    },
  );
  if (error) throw new Error(`${folder}: ${error.message}\n${stderr}`);
  return {
    code: `export default Buffer.from("${Buffer.from(binary).toString("base64")}", "base64");\n`,
    types: "declare const binary: Uint8Array<ArrayBuffer>;\nexport default binary;\n",
  };
}

for (const file of filesIn("grammar").filter((name) => name.endsWith(".peggy") && name !== "common.peggy")) {
  const sources = [`grammar/${file}`, "grammar/common.peggy"];
  await generate(`grammar/${file.replace(".peggy", "")}`, sources, () => compileGrammar(sources));
}

for (const name of filesIn("kernels").filter((entry) => existsSync(`kernels/${entry}/index.ts`))) {
  const sources = filesIn(`kernels/${name}`).map((file) => `kernels/${name}/${file}`);
  await generate(`kernels/${name}`, sources, () => compileKernel(`kernels/${name}`));
}

await bundle();
