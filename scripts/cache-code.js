// Runs the README's example, and keeps the code that V8 compiled for it.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { CODE_CACHE, program, script } from "../bin/load.js";

const deck = resolve("inputs/gold-dimer/input");
const scratch = mkdtempSync(join(tmpdir(), "scatterdeck-"));
process.chdir(scratch);
await (await program.command()).main([deck]);
process.chdir(tmpdir());
rmSync(scratch, { recursive: true });
writeFileSync(CODE_CACHE, script.createCachedData());
