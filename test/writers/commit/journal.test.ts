import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readSettled, settleFolder } from "../../../src/writers/commit/settle.js";
import { OutputFolder } from "../../../src/writers/output-folder.js";
import { scratchFolder } from "../../support/scratch-folder.js";
import { isPartOf, litterUnder, visibleFiles } from "../../support/visible-files.js";

const EARLIER = { "out/a": "old a", "out/sub/b": "old b", "out/log": "1\n", beside: "old c" };
const LATER = { "out/a": "A", "out/sub/b": "B", "out/log": "1\n2\n", beside: "C", "out/new": "D" };
const CHANGES = ["renameSync", "writeFileSync", "rmSync", "unlinkSync", "rmdirSync", "fsyncSync"];
const { pid: DEAD } = spawnSync(process.execPath, ["-e", "0"]);

/** Runs `work`, in which those of the `calls` fail for which `fails(number)`. */
function withFaults(calls, fails, work) {
  const originals = { ...fs };
  let count = 0;
  for (const call of calls) {
    fs[call] = (...values) => {
      if (fails(++count)) throw Object.assign(new Error("injected"), { code: "EIO", syscall: call });
      return originals[call](...values);
    };
  }
  syncBuiltinESMExports();
  try {
    work();
    return { count };
  } catch (error) {
    return { count, error };
  } finally {
    for (const call of calls) fs[call] = originals[call];
    syncBuiltinESMExports();
  }
}

/** Runs `work` as a process that dies at that change to the disk. False if it has ended before. */
function killedAt(step, path, work) {
  const { count } = withFaults(CHANGES, (number) => number >= step, work);
  for (const name of fs.readdirSync(join(path, "out"), { recursive: true })) {
    if (!/^\.scatterdeck-lock./.test(name)) continue;
    fs.renameSync(join(path, "out", name), join(path, "out", name.replace(/-\d+(-\w+)$/, `-${DEAD}$1`)));
  }
  return count >= step;
}

function opened(path) {
  const folder = new OutputFolder(join(path, "out"), [], { listed: true });
  for (const [name, text] of Object.entries({ a: "A", "sub/b": "B", "../beside": "C", new: "D" })) {
    folder.create(name).write(text);
  }
  folder.append("log").line("2");
  return folder;
}

function committing(path) {
  const folder = opened(path);
  folder.seal();
  return () => {
    try {
      folder.commit();
    } finally {
      folder.discard();
    }
  };
}

function settle(folder) {
  const codes = [];
  settleFolder(folder, ({ code }) => codes.push(code));
  return codes;
}

let halfway = 1;

/** A commit that was killed when some of the new files were in place. */
function halfCommitted() {
  for (; ; halfway++) {
    const path = scratchFolder(EARLIER);
    expect(killedAt(halfway, path, committing(path))).toBe(true);
    if (visibleFiles(path)["out/sub/b"] === "B") return path;
  }
}

test("a commit that is killed at any step shows no mixture, and is made whole from any of its folders", () => {
  let partial = 0;
  for (let step = 1, killed = true; killed; step++) {
    const path = scratchFolder(EARLIER);
    killed = killedAt(step, path, committing(path));
    const files = visibleFiles(path);
    expect(isPartOf(files, EARLIER) || isPartOf(files, LATER)).toBe(true);
    if (Object.keys(files).length < 4) partial++;
    settle(join(path, ["out", "out/sub", "."][step % 3]));
    expect([EARLIER, LATER]).toContainEqual(visibleFiles(path));
  }
  expect(partial).toBeGreaterThan(5);
});

test("so is one whose recovery is killed in its turn", () => {
  for (let step = 1, killed = true; killed; step++) {
    const path = halfCommitted();
    killed = killedAt(step, path, () => settle(join(path, "out")));
    settle(join(path, "out"));
    expect(visibleFiles(path)).toEqual(LATER);
  }
});

test("whichever rename fails, the earlier results are put back", () => {
  for (let step = 1; ; step++) {
    const path = scratchFolder(EARLIER);
    const { error, count } = withFaults(["renameSync"], (number) => number === step, committing(path));
    expect([visibleFiles(path), litterUnder(path)]).toEqual([count < step ? LATER : EARLIER, []]);
    if (count < step) return expect(step).toBeGreaterThan(10);
    expect(error.message).toMatch(/EIO.*\[cannot-write\]$/);
  }
});

test("if they cannot be put back, every command refuses until the fault is mended", () => {
  const path = scratchFolder(EARLIER);
  expect(withFaults(["renameSync"], (number) => number > 8, committing(path)).error.message).toMatch(
    /results-unfinished/,
  );
  const again = withFaults(
    ["renameSync"],
    (number) => number > 1,
    () => settle(join(path, "out")),
  );
  expect(again.error.message).toMatch(/results-unfinished/);
  expect(settle(join(path, "out"))).toEqual(["results-recovered"]);
  expect([visibleFiles(path), litterUnder(path)]).toEqual([LATER, []]);
});

test("a folder that has taken an output's name during the run is spared", () => {
  const path = scratchFolder(EARLIER);
  const commit = committing(path);
  fs.mkdirSync(join(path, "out/new"));
  fs.writeFileSync(join(path, "out/new/notes"), "mine");
  expect(commit).toThrow(/new: .*cannot-write/);
  expect(visibleFiles(path)).toEqual({ ...EARLIER, "out/new/notes": "mine" });
});

test("a killed commit is completed in a copy of its folder", () => {
  const copy = scratchFolder();
  fs.cpSync(halfCommitted(), copy, { recursive: true });
  expect([settle(join(copy, "out")), visibleFiles(copy)]).toEqual([["results-recovered"], LATER]);
});

test("a killed commit that has lost a file is undone", () => {
  const path = halfCommitted();
  fs.rmSync(join(path, "out/a"));
  expect([settle(join(path, "out")), visibleFiles(path)]).toEqual([["results-recovered"], EARLIER]);
});

test("what another program has written since the kill is spared, and the user is told", () => {
  const path = halfCommitted();
  for (const name of ["a", "log"]) fs.writeFileSync(join(path, "out", name), "theirs");
  expect(settle(join(path, "out"))).toEqual(["results-disturbed", "results-kept"]);
  const { placed, kept } = placedAndKept(path);
  expect(placed).toEqual({ ...EARLIER, "out/a": "theirs", "out/log": "theirs" });
  expect(kept).toMatchObject({ "out/a.earlier": "old a", "out/log.earlier": "1\n" });
});

/** The visible files: those in place, and the kept ones under the names that their folders give. */
function placedAndKept(path) {
  const files = visibleFiles(path);
  const [placed, kept] = [{}, {}];
  for (const [name, text] of Object.entries(files)) {
    const [, above, folder, number, suffix] = /^(.*)(scatterdeck-kept-[^/]+)\/(\d*)(.*)$/.exec(name) ?? [];
    if (!folder) placed[name] = text;
    else if (number) {
      const [, own] = new RegExp(`^${number} (.*)$`, "m").exec(files[`${above}${folder}/names.txt`]);
      kept[above + own + suffix] = text;
    }
  }
  return { placed, kept };
}

test.each([
  ["damaged", (journal) => fs.writeFileSync(journal, "{"), ["results-disturbed", "results-kept"]],
  ["removed", (journal) => fs.rmSync(journal), ["results-kept"]],
])(
  "if the journal is %s, both runs' files are kept in sight, and outlast the next run",
  (_, spoil, codes) => {
    const path = halfCommitted();
    // As a process that has ended leaves them.
    for (const name of fs.readdirSync(path, { recursive: true })) {
      const dead = name.replace(new RegExp(`-${process.pid}(-\\w+)$`), `-${DEAD}$1`);
      if (dead !== name) fs.renameSync(join(path, name), join(path, dead));
    }
    const before = visibleFiles(path);
    spoil(join(path, "out/.scatterdeck-journal"));
    const notes = [];
    settleFolder(join(path, "out"), (note) => notes.push(note));
    expect(notes.map(({ code }) => code)).toEqual(codes);
    expect(notes.at(-1).cause).toContain(fs.readdirSync(join(path, "out")).find((name) => /kept/.test(name)));
    expect(placedAndKept(path).placed).toEqual(before);

    opened(path).commit();
    const { kept } = placedAndKept(path);
    for (const [name, text] of Object.entries(EARLIER)) expect(kept[`${name}.earlier`]).toBe(text);
    expect({ ...before, ...kept }).toMatchObject(LATER);
    expect(settle(join(path, "out"))).toEqual([]);
  },
);

test.each(["", '{"format":1}', '{"format":1,"moves":[{"target":"a","staged":["..","1"]}]}'])(
  "the damaged journal %j moves nothing, and the user is told",
  (journal) => {
    const path = scratchFolder({ 1: "mine", "out/.scatterdeck-journal": journal });
    expect(settle(join(path, "out"))).toEqual(["results-disturbed"]);
    expect([visibleFiles(path), litterUnder(path)]).toEqual([{ 1: "mine" }, []]);
  },
);

test("a later release's journal is left to it", () => {
  const path = scratchFolder({ ".scatterdeck-journal": '{"format":2}' });
  expect(() => settle(path)).toThrow(/newer-format/);
  expect(litterUnder(path)).toEqual([".scatterdeck-journal"]);
});

test("two runs that append to one file both keep their text", () => {
  const path = scratchFolder(EARLIER);
  for (const folder of [opened(path), opened(path)]) folder.commit();
  expect(visibleFiles(path)["out/log"]).toBe("1\n2\n2\n");
});

test("a reader whom a commit overtakes reads again", async () => {
  const path = scratchFolder(EARLIER);
  const commits = [opened(path)];
  const read = async () => {
    const first = visibleFiles(path)["out/a"];
    commits.pop()?.commit();
    return [first, visibleFiles(path)["out/log"]];
  };
  expect(
    await readSettled(
      join(path, "out"),
      (name) => name === "a",
      () => {},
      read,
    ),
  ).toEqual(["A", "1\n2\n"]);
});
