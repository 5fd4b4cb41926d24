import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Refusal } from "../../src/config/diagnostic.js";
import { InputFiles } from "../../src/deck/input-files.js";
import { lowerTermsDeck } from "../../src/deck/terms/index.js";

/** Runs `use` on a temporary folder that holds these files. A function in place of content writes its path. */
export async function withFiles(contents, use) {
  const folder = mkdtempSync(join(tmpdir(), "scatterdeck-deck-"));
  try {
    for (const [name, content] of Object.entries(contents)) {
      if (typeof content === "function") await content(join(folder, name));
      else writeFileSync(join(folder, name), content);
    }
    return await use(new InputFiles(folder));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Lowers a TERMS deck named "deck". `run` is its one run, and `codes` are those of its warnings. */
export function lower(deck, sideFiles = {}) {
  return withFiles({ deck, ...sideFiles }, async (files) => {
    const lowered = await lowerTermsDeck(files.readText("deck"), files);
    return { ...lowered, run: lowered.runs[0], codes: lowered.warnings.map(({ code }) => code) };
  });
}

/** The diagnostics with which a TERMS deck is refused. */
export async function refusalOf(deck, sideFiles = {}) {
  const outcome = await lower(deck, sideFiles).catch((thrown) => thrown);
  if (outcome instanceof Refusal) return outcome.diagnostics;
  throw outcome instanceof Error ? outcome : new Error("The deck was accepted.");
}
