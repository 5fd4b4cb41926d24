import { spawnSync } from "node:child_process";
import nodeFs, * as fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { basename, dirname, join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { OutputFolder } from "../../src/writers/output-folder.js";
import { writing } from "../../src/writers/write-failure.js";
import { scratchFolder } from "../support/scratch-folder.js";

const read = (...path) => fs.readFileSync(join(...path), "utf8");
const LONG = "λ = 0123456789\n".repeat(200_000);

test("a file takes its name at the commit, and not before", () => {
  const path = scratchFolder({ "a.dat": "earlier" });
  const folder = new OutputFolder(path);
  const file = folder.create("a.dat");
  for (const line of LONG.split("\n").slice(0, -1)) file.line(line);
  expect(fs.statSync(file.temporaryPath).size).toBeGreaterThan(0);
  expect(read(path, "a.dat")).toBe("earlier");
  expect(folder.commit()).toEqual([{ name: "a.dat", bytes: Buffer.byteLength(LONG) }]);
  expect(read(path, "a.dat") === LONG).toBe(true);
  expect(fs.readdirSync(path)).toEqual(["a.dat"]);
});

test("discarding leaves no trace, not even the folders that were made", () => {
  const path = scratchFolder();
  const folder = new OutputFolder(join(path, "new", "results"));
  folder.create("sub/a.dat").flush();
  folder.discard();
  expect(fs.readdirSync(path)).toEqual([]);
});

test("appending continues the file on disk, and then this run's", () => {
  const path = scratchFolder({ "out.dat": "0\n" });
  const folder = new OutputFolder(path);
  folder.append("out.dat").line("1");
  folder.append("./out.dat").line("2");
  folder.create("other.dat").line("dropped");
  folder.replace("other.dat").line("kept");
  expect(read(path, "out.dat")).toBe("0\n");
  folder.commit();
  expect([read(path, "out.dat"), read(path, "other.dat")]).toEqual(["0\n1\n2\n", "kept\n"]);
});

test("the unfinished files of a dead process are removed, and those of a live one are not", () => {
  const path = scratchFolder();
  const live = basename(dirname(new OutputFolder(path).create("a.dat").temporaryPath));
  const { pid } = spawnSync(process.execPath, ["-e", "0"]);
  fs.mkdirSync(join(path, live.replace(/-\d+(-\w+)$/, `-${pid}$1`)));
  new OutputFolder(path).commit();
  expect(fs.readdirSync(path)).toEqual([live]);
});

test("an input is not overwritten, under any of its names", () => {
  const path = scratchFolder({ deck: "text" });
  fs.linkSync(join(path, "deck"), join(path, "link"));
  const folder = new OutputFolder(path, [join(path, "deck")]);
  for (const name of ["deck", "link", "sub/../deck"]) {
    expect(() => folder.append(name)).toThrow(/output-overwrites-input/);
  }
});

test("what cannot be written is refused on opening", () => {
  const path = scratchFolder({ file: "", "taken/inside": "" });
  const folder = new OutputFolder(path);
  folder.create("a.dat");
  expect(() => folder.create("a.dat")).toThrow(/output-name-clash/);
  expect(() => folder.create("taken")).toThrow(/cannot-write/);
  expect(() => folder.create("file/a.dat")).toThrow(/cannot-write/);
  expect(() => new OutputFolder(join(path, "file"))).toThrow(/cannot-write/);
  expect(() => folder.expectBytes(1e20)).toThrow(/disk-full/);
});

test.each([
  ["ENOSPC", /a\.dat: The disk is full.*disk-full/],
  ["EROFS", /a\.dat: .*read-only.*cannot-write/],
])("%s from the system becomes a refusal", (code, message) => {
  const fail = () => {
    throw Object.assign(new Error(), { code, syscall: "write" });
  };
  expect(() => writing("a.dat", fail)).toThrow(message);
});

test("the blocks that are kept for the administrator do not count as free", () => {
  const folder = new OutputFolder(scratchFolder());
  const statfs = vi
    .spyOn(nodeFs, "statfsSync")
    .mockReturnValue({ blocks: 100, bfree: 6, bavail: 1, bsize: 1e6 });
  syncBuiltinESMExports();
  onTestFinished(() => {
    statfs.mockRestore();
    syncBuiltinESMExports();
  });
  folder.expectBytes(1e6);
  expect(() => folder.expectBytes(2e6)).toThrow(/has 1 MB free/);
});
