import * as fs from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { earlierResults, LIST_NAME } from "../../../src/writers/commit/file-list.js";
import { fingerprintOf } from "../../../src/writers/commit/fingerprint.js";
import { readResults } from "../../../src/writers/report/read-results.js";
import { scatterdeck } from "../../support/command.js";
import { scratchFolder } from "../../support/scratch-folder.js";

const sphere = (...lines) => [...lines, "MultipoleCutoff 2", "Scatterers 1", "Au 0 0 0 20", ""].join("\n");
const SPECTRUM = sphere("Wavelength 500 600 2");
const MAP = sphere("ModeAndScheme 1 0", "Wavelength 500", "SpacePoints 30 40 2 30 40 2 0 0 0");

const drawn = async (...path) =>
  (await readResults(join(...path))).report.sections
    .filter(({ figures }) => figures.length > 0)
    .map(({ title }) => title);

function run(folder, ...args) {
  const { status, stderr } = scatterdeck(folder, ...args);
  expect(status, stderr).toBe(0);
  return stderr;
}

test("a run names an earlier deck's files, even under --strict, and plot leaves them out", async () => {
  const folder = scratchFolder({ spectrum: SPECTRUM, map: MAP, "lattice.dat": "mine" });
  expect(run(folder, "map", "--hdf5", "any.h5")).toBe("");
  for (const _ of [1, 2]) {
    expect(run(folder, "spectrum", "--strict")).toMatch(
      /note: .*run: any\.h5, map_E\.dat\. \[stale-results\]/,
    );
  }
  expect(run(folder, "plot")).toMatch(/any\.h5, map_E\.dat\. \[stale-results\]/);
  expect(fs.readFileSync(join(folder, "report.html"), "utf8")).not.toContain("Near field");
  expect(await drawn(folder, "any.h5")).toContain("Near field");

  // A copy's files have new times, and here the stale one has the latest.
  const copy = scratchFolder();
  fs.cpSync(folder, copy, { recursive: true });
  fs.utimesSync(join(copy, "map_E.dat"), 4e9, 4e9);
  expect(await drawn(copy)).toEqual(["Spectra"]);

  for (const name of ["any.h5", "map_E.dat", "report.html"]) fs.rmSync(join(folder, name));
  expect(run(folder, "spectrum")).toBe("");
});

test("a folder without a list is plotted whole, and its tables are known by their names", async () => {
  const folder = scratchFolder({ spectrum: SPECTRUM, map: MAP });
  for (const deck of ["map", "spectrum"]) run(folder, deck);
  fs.rmSync(join(folder, LIST_NAME));
  expect(await drawn(folder)).toEqual(["Spectra", "Near field"]);
  expect(run(folder, "spectrum")).toMatch(/map_E\.dat\. \[stale-results\]/);
});

async function plotted(folder) {
  const notes = {};
  const { report } = await readResults(folder, ({ code, cause, remedy }) => {
    notes[code] = `${cause} ${remedy}`;
  });
  return { from: report.subtitle, notes };
}

test("plot tells runs apart by content, whatever the files' times, and says where it cannot", async () => {
  const folder = scratchFolder({ spectrum: SPECTRUM, map: MAP });
  run(folder, "map");
  expect(run(folder, "spectrum")).toMatch(/move them elsewhere, or give each deck its own --out/);
  const before = await plotted(folder);
  expect([before.from.includes("csExtOA.dat"), before.from.includes("map_E")]).toEqual([true, false]);
  expect(Object.keys(before.notes)).toEqual(["stale-results"]);
  const tables = fs.readdirSync(folder).filter((name) => name.endsWith(".dat"));
  for (const name of ["map_E.dat", ...tables]) {
    fs.utimesSync(join(folder, name), 4e9, 4e9);
    expect(await plotted(folder)).toEqual(before);
  }

  // TERMS then runs another map there, whose table has the same size.
  const change = (name) =>
    fs.writeFileSync(
      join(folder, name),
      fs.readFileSync(join(folder, name), "utf8").replace(/\dE/g, (end) => (end === "1E" ? "2E" : "1E")),
    );
  change("map_E.dat");
  expect(await plotted(folder)).toEqual({
    from: before.from,
    notes: { "unknown-run": expect.stringMatching(/: map_E\.dat\. They are not drawn/) },
  });

  for (const name of tables) if (name !== "map_E.dat") change(name);
  const mixed = {
    from: expect.stringMatching(/csExtOA.*map_E/),
    notes: { "unknown-run": expect.stringMatching(/may mix runs/) },
  };
  expect(await plotted(folder)).toEqual(mixed);
  fs.writeFileSync(join(folder, LIST_NAME), "{");
  expect(await plotted(folder)).toEqual(mixed);
});

test("a large file's fingerprint sees its first and last bytes, and its size", () => {
  const body = "x".repeat(1e6);
  const texts = [`a${body}a`, `b${body}a`, `a${body}b`, `a${body}xa`, "", `a${body}a`];
  const folder = scratchFolder({ ...texts });
  const prints = texts.map((_, j) => fingerprintOf(join(folder, String(j))));
  expect(prints.map((print) => prints.indexOf(print))).toEqual([0, 1, 2, 3, 4, 0]);
});

test("every table that TERMS wrote for the references is known by its name", () => {
  const tables = fs
    .readdirSync("reference")
    .filter((name) => !/^(mstm|mishchenko)/.test(name))
    .flatMap((name) => {
      const known = earlierResults(join("reference", name), []);
      const files = fs.readdirSync(join("reference", name)).filter((file) => file.endsWith(".dat"));
      return files.map((file) => ({ name, file, known: known.includes(file) }));
    });
  expect(tables.length).toBeGreaterThan(50);
  expect(tables.filter(({ known }) => !known)).toEqual([]);
});

test("plot leaves stale files out of one point of a sweep too", async () => {
  const swept = (deck) =>
    deck.replace("Scatterers", "Sweep r values 20\nScatterers").replace("0 20\n", "0 {r}\n");
  const folder = scratchFolder({ spectrum: swept(SPECTRUM), map: swept(MAP) });
  run(folder, "map");
  expect(run(folder, "spectrum")).toContain("r=20/map_E.dat");
  expect(await drawn(folder, "r=20")).toEqual(["Spectra"]);

  fs.writeFileSync(join(folder, "other"), swept(SPECTRUM).replace("values 20", "values 30"));
  run(folder, "other");
  expect((await plotted(join(folder, "r=20"))).notes).toEqual({
    "unknown-run": expect.stringMatching(/csAbsOA\.dat.*may mix runs/),
  });
});

test("shards make nothing stale, and are not stale after their merge", () => {
  const folder = scratchFolder({ spectrum: SPECTRUM });
  const commands = [["spectrum"], ["spectrum", "--shard", "1/1"], ["merge", "spectrum"]];
  expect(commands.map((command) => run(folder, ...command))).toEqual(["", "", ""]);
});

test("an earlier run's file that this one reads is not called stale", () => {
  const use =
    'Wavelength 500\nMultipoleCutoff 2\nTmatrixFiles 1\n"tmat_col.txt"\nScatterers 1\nTF1 0 0 0 20\n';
  const folder = scratchFolder({ make: sphere("Wavelength 500", "DumpCollectiveTmatrix"), use });
  run(folder, "make");
  const said = run(folder, "use");
  expect([said.includes("alpha_col.txt"), said.includes("tmat_col.txt")]).toEqual([true, false]);
});

test("an output outside --out is written there, and the run says so", () => {
  const deck = sphere("Wavelength 500", "DumpCollectiveTmatrix ../notes.txt");
  const folder = scratchFolder({ deck, "notes.txt": "mine" });
  expect(run(folder, "deck", "--out", "out", "--strict")).toMatch(
    /^\.\.\/notes\.txt: note: .* changes the file .*notes\.txt\. \[output-outside-folder\]$/m,
  );
  expect(fs.readFileSync(join(folder, "notes.txt"), "utf8")).toContain("lambda");
});
