import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Refusal } from "../../src/config/diagnostic.js";
import { chooseDialect } from "../../src/run/dialects.js";
import { checkLimits } from "../../src/run/limits/index.js";
import { OutputFolder } from "../../src/writers/output-folder.js";
import { withFiles } from "./deck-folder.js";
import { engine } from "./engine.js";
import { solveRun } from "./solve-run.js";

/**
 * Runs a deck of any dialect in this process, from its text to its files, on a machine of 8 GB. In the deck "|" ends a
 * line. `result` is the first of `results`, `codes` are those of the warnings, and `written` has the text of each
 * file. A run that is estimated at more than `mostSeconds` gives undefined.
 */
export function runText(deck, sideFiles = {}, { mostSeconds = Infinity, ...options } = {}) {
  const deckText = deck.replaceAll("|", "\n");
  return withFiles({ ...sideFiles, deck: deckText }, async (files) => {
    const prepared = await chooseDialect(deckText).prepare("deck", files);
    if (checkLimits(prepared.runs, options, 8e9).seconds > mostSeconds) return undefined;
    const folder = new OutputFolder(
      files.folder,
      files.records.map(({ path }) => path),
    );
    const results = [];
    try {
      const writer = await prepared.openWriter(folder, { deckName: "deck", deckText, version: "", options });
      for (const [index, config] of prepared.runs.entries()) {
        for (const part of solveRun(config, { engine, options })) {
          results.push(part);
          writer.add(index, part);
        }
      }
      writer.finish();
      folder.commit();
    } finally {
      folder.discard();
    }
    const warnings = [prepared, ...results].flatMap((source) => source.warnings);
    const names = readdirSync(files.folder, { withFileTypes: true }).filter((entry) => entry.isFile());
    return {
      results,
      result: results[0],
      warnings,
      codes: [...new Set(warnings.map(({ code }) => code))],
      written: Object.fromEntries(
        names.map(({ name }) => [name, readFileSync(join(files.folder, name), "utf8")]),
      ),
    };
  });
}

/** The diagnostics with which such a run is refused. */
export async function refusalOfText(...run) {
  const outcome = await runText(...run).catch((thrown) => thrown);
  if (outcome instanceof Refusal) return outcome.diagnostics;
  throw outcome instanceof Error ? outcome : new Error("The deck was accepted.");
}

/** A TERMS deck in which k = 0.01, with a material DF1, DF2, … for each of `permittivities`. */
export function termsDeck(head, permittivities, ...scatterers) {
  const materials = permittivities.map((permittivity) => `"${permittivity}"`);
  return [
    head,
    "Wavelength 628.3185307179586",
    `DielectricFunctions ${materials.length}`,
    ...materials,
    `Scatterers ${scatterers.length}`,
    ...scatterers,
  ].join("|");
}
