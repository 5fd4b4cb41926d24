import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { FolderLock, LOCK_NAME } from "../../../src/writers/commit/lock.js";
import { ownSignature } from "../../../src/writers/commit/owner.js";
import { OutputFolder } from "../../../src/writers/output-folder.js";
import { COMMAND } from "../../support/command.js";
import { scratchFolder } from "../../support/scratch-folder.js";

const FOREIGN = `${LOCK_NAME}/node17-4242-abc`;

/** Takes the lock and releases it, and gives the notes. */
function pass(path, times) {
  const notes = [];
  const lock = new FolderLock(path, ({ cause }) => notes.push(cause), times);
  lock.take();
  lock.release();
  expect(fs.readdirSync(path)).toEqual([]);
  return notes;
}

test("a lock is broken without a wait if its owner is dead, if it is ancient, or if it was half released", () => {
  const { pid } = spawnSync(process.execPath, ["-e", "0"]);
  const dead = scratchFolder({ [`${LOCK_NAME}/${ownSignature().replace(/\d+$/, pid)}-abc`]: "1" });
  const ancient = scratchFolder({ [FOREIGN]: "1" });
  fs.utimesSync(join(ancient, FOREIGN), 1e9, 1e9);
  const empty = scratchFolder();
  fs.mkdirSync(join(empty, LOCK_NAME));
  for (const path of [dead, ancient, empty])
    expect(pass(path, { beatMs: 0, patienceMs: 20_000 })).toEqual([]);
});

test("another machine's lock is waited for, and broken when it stays silent", () => {
  const path = scratchFolder({ [FOREIGN]: "1" });
  expect(pass(path, { beatMs: 0, patienceMs: 100 })).toEqual([expect.stringContaining("4242 on node17")]);
});

test("another machine's lock is not broken while it beats", async () => {
  const path = scratchFolder({ [FOREIGN]: "0" });
  // It fails if its file is taken from it.
  const holder = `
    const fs = require("node:fs");
    const [, file] = process.argv;
    const end = Date.now() + 3000;
    console.log("held");
    const timer = setInterval(() => {
      fs.writeFileSync(file, String(Date.now()), { flag: "r+" });
      if (Date.now() > end) clearInterval(timer), fs.unlinkSync(file);
    }, 20);`;
  const child = spawn(process.execPath, ["-e", holder, join(path, FOREIGN)]);
  await once(child.stdout, "data");
  pass(path, { beatMs: 0, patienceMs: 2000 });
  expect((await once(child, "exit"))[0]).toBe(0);
});

test("an owner that has stood still finds its lock lost, and leaves the new owner's alone", () => {
  const path = scratchFolder();
  const [first, second] = [1, 2].map(() => new FolderLock(path, () => {}, { beatMs: 0, patienceMs: 50 }));
  first.take();
  first.keep();
  second.take();
  expect(() => first.keep()).toThrow(/lock-lost/);
  first.release();
  expect(() => second.keep()).not.toThrow();
});

const NEW_NAMESPACE = ["--map-root-user", "--pid", "--fork", "--mount-proc"];

test.runIf(spawnSync("unshare", [...NEW_NAMESPACE, "true"]).status === 0)(
  "a shard in another PID namespace spares a live run's unfinished files",
  () => {
    const path = scratchFolder({ deck: "Wavelength 500\nScatterers 1\nAu 0 0 0 20\n" });
    const live = dirname(new OutputFolder(path).create("a.dat").temporaryPath);
    const shard = [process.execPath, COMMAND, "deck", "--shard", "1/2", "--no-cache"];
    expect(spawnSync("unshare", [...NEW_NAMESPACE, ...shard], { cwd: path }).status).toBe(0);
    expect(fs.existsSync(live)).toBe(true);
  },
);

test("a resumed run clears a dead attempt's files on another machine, and not a live one's", () => {
  const [dead, live] = [1, 2].map((pid) => `.scatterdeck-node17-${pid}-tagabcdef`);
  const path = scratchFolder({ [`${dead}/0`]: "", [`${live}/0`]: "" });
  for (const name of [dead, live, `${dead}/0`]) fs.utimesSync(join(path, name), 1e9, 1e9);
  const folder = new OutputFolder(path, [], { tag: "tag" });
  const soon = Date.now() / 1000 + 5;
  fs.utimesSync(join(path, live, "0"), soon, soon);
  folder.clearEarlierAttempts();
  expect(fs.readdirSync(path)).toEqual([live]);
});
