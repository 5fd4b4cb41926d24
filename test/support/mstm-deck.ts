import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Refusal } from "../../src/config/diagnostic.js";
import { InputFiles } from "../../src/deck/input-files.js";
import { lowerMstmDeck } from "../../src/deck/mstm/index.js";
import { openMstmWriter } from "../../src/writers/mstm/index.js";
import { OutputFolder } from "../../src/writers/output-folder.js";
import { engine } from "./engine.js";
import { solveRun } from "./solve-run.js";

/** In these helpers "|" ends a line of the deck. */
function inFolder(deck, sideFiles, use) {
  const folder = mkdtempSync(join(tmpdir(), "scatterdeck-mstm-"));
  try {
    for (const [name, text] of Object.entries({ deck: deck.replaceAll("|", "\n"), ...sideFiles })) {
      writeFileSync(join(folder, name), text);
    }
    return use(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** `run` is the first run, and `codes` are those of the warnings. */
export function lowerMstm(deck, sideFiles = {}, version = undefined) {
  return inFolder(deck, sideFiles, (folder) => {
    const lowered = lowerMstmDeck("deck", new InputFiles(folder), version);
    return { ...lowered, run: lowered.runs[0], codes: lowered.warnings.map(({ code }) => code) };
  });
}

/** "file:line code" for each reason for which a deck is refused. */
export function mstmRefusal(deck, sideFiles = {}, version = undefined) {
  try {
    lowerMstm(deck, sideFiles, version);
  } catch (thrown) {
    if (!(thrown instanceof Refusal)) throw thrown;
    return thrown.diagnostics.map(({ code, location }) => `${location.file}:${location.line} ${code}`);
  }
  throw new Error("The deck was accepted.");
}

export const solve = (config, options = {}) => [...solveRun(config, { engine, options })];

/** Runs a deck. `files` holds the text of the whole folder afterwards; `notes` the codes of all that it said. */
export function runMstm(deck, sideFiles = {}, version = undefined) {
  return inFolder(deck, sideFiles, (path) => {
    const { layout, runs, warnings, differences } = lowerMstmDeck("deck", new InputFiles(path), version);
    const folder = new OutputFolder(path);
    const writer = openMstmWriter(layout, runs, folder, "deck");
    const notes = [...warnings, ...differences];
    for (const [index, config] of runs.entries()) {
      for (const results of solve(config)) {
        writer.add(index, results);
        notes.push(...results.warnings);
      }
    }
    writer.finish();
    folder.commit();
    const names = readdirSync(path).filter((name) => name !== "deck");
    const files = Object.fromEntries(names.map((name) => [name, readFileSync(join(path, name), "utf8")]));
    return { files, notes: notes.map(({ code }) => code) };
  });
}

export const numbersOf = (line) => (line.match(/-?\d+\.?\d*(?:E[-+]\d+)?/g) ?? []).map(Number);

/** The rows of numbers below each line that holds `label`, past any further headings. */
export function tablesAfter(text, label) {
  const lines = text.split("\n");
  const isRow = (line) => /^[-+ \d.E]+$/.test(line);
  return lines.flatMap((line, at) => {
    if (!line.includes(label)) return [];
    const rest = lines.slice(at + 1);
    const rows = rest.slice(rest.findIndex(isRow));
    return [
      rows
        .slice(
          0,
          rows.findIndex((row) => !isRow(row)),
        )
        .map(numbersOf),
    ];
  });
}

export const tableAfter = (text, label) => tablesAfter(text, label)[0];

/** The largest difference between two nested lists of numbers, over the largest of the numbers. */
export function mismatch(ours, theirs) {
  const [a, b] = [ours, theirs].map((list) => [...list].flat(3));
  if (a.length !== b.length || a.length === 0) return Infinity;
  const size = b.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  return a.reduce((most, value, at) => Math.max(most, Math.abs(value - b[at])), 0) / size;
}
