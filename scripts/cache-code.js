// Runs the README's example and two of MSTM, and keeps the code that V8 compiled for them.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { CODE_CACHE, program, script } from "../bin/load.js";

const decks = ["gold-dimer/input", "mstm4-waveguide/mstm.inp", "mstm4-lattice-on-film/mstm.inp"].map((deck) =>
  resolve("inputs", deck),
);
const scratch = mkdtempSync(join(tmpdir(), "scatterdeck-"));
for (const deck of decks) {
  process.chdir(mkdtempSync(join(scratch, "run-")));
  await (await program.command()).main([deck]);
}
process.chdir(tmpdir());
rmSync(scratch, { recursive: true });
writeFileSync(CODE_CACHE, script.createCachedData());
