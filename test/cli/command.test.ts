import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import manifest from "../../package.json" with { type: "json" };
import { reportFailure } from "../../src/cli/failure.js";
import { COMMAND, scatterdeck } from "../support/command.js";
import { scratchFolder } from "../support/scratch-folder.js";

const deck = (keywords, ...scatterers) =>
  [...keywords, `Scatterers ${scatterers.length}`, ...scatterers, ""].join("\n");
const SPHERE = deck(["Wavelength 500"], "Au 0 0 0 20");
const OVERLAP = deck(
  ["MultipoleCutoff 4", "Wavelength 500 600 3", "Verbosity 0"],
  "Au 0 0 -9 10",
  "Au 0 0 9 10",
);
const read = (...path) => readFileSync(join(...path), "utf8");

describe("a run", () => {
  test("reads `inputfile`, writes beside it, and sums up", () => {
    const folder = scratchFolder({ inputfile: SPHERE });
    const { status, stdout, stderr } = scatterdeck(folder);
    expect([status, stderr]).toEqual([0, ""]);
    expect(stdout).toMatch(/^Wrote 22 files/);
    expect(readdirSync(folder).filter((name) => !name.startsWith("."))).toHaveLength(23);
  });

  test("of a shard says that --hdf5 and --report belong on merge", () => {
    const folder = scratchFolder({ inputfile: SPHERE });
    const { status, stderr } = scatterdeck(folder, "--shard", "1/1", "--hdf5", "a.h5", "--report");
    expect(status).toBe(0);
    expect(stderr).toMatch(/note: .*option-for-merge.*Give --hdf5 and --report to scatterdeck merge/s);
    expect(scatterdeck(folder, "--shard", "1/1").stderr).toBe("");
  });

  test("that is refused its BLAS library names no substitute", () => {
    vi.stubEnv("SCATTERDECK_BLAS_LIBRARY", "nope.so");
    onTestFinished(() => vi.unstubAllEnvs());
    const { stdout, stderr } = scatterdeck(scratchFolder({ inputfile: `Verbosity 2\n${SPHERE}` }));
    expect(stderr).toMatch(/blas-unavailable/);
    expect(stdout).not.toMatch(/Linear algebra/);
  });

  test("of a generated cluster that cannot fit is refused by a bound, which the full estimate bears out", () => {
    const refusal = (gigabytes) => {
      vi.stubEnv("SCATTERDECK_MEMORY_GB", gigabytes);
      const inputfile = deck(
        ["ModeAndScheme 2 0", "MultipoleCutoff 10", "Wavelength 500"],
        "Au packing count=10000 radius=5 fraction=0.01",
      );
      return scatterdeck(scratchFolder({ inputfile })).stderr;
    };
    onTestFinished(() => vi.unstubAllEnvs());
    expect(refusal("1.5")).toMatch(/10000 scatterers of order 10 needs at least .*too-large/);
    expect(refusal("1.54")).toMatch(/needs about .*too-large/);
  });

  test("finds a side file in the working folder, or else beside the deck, and writes to --out", () => {
    const files = { "job/deck": deck(["Wavelength file list"], "Au 0 0 0 20"), "job/list": "1\n510\n" };
    for (const [more, wavelength] of [
      [{}, "510.000000"],
      [{ list: "1\n620\n" }, "620.000000"],
    ]) {
      const folder = scratchFolder({ ...files, ...more });
      expect(scatterdeck(folder, "job/deck", "--out", "a/b").status).toBe(0);
      expect(read(folder, "a/b/csExtOA.dat")).toContain(wavelength);
    }
  });

  test("gives a warning once, even at verbosity 0; --strict makes it an error", () => {
    const folder = scratchFolder({ deck: OVERLAP });
    const strict = scatterdeck(folder, "deck", "--strict");
    expect([strict.status, readdirSync(folder)]).toEqual([1, ["deck"]]);
    expect(strict.stderr).toMatch(/^deck:\d+.*: error: .*overlap/);
    const { status, stdout, stderr } = scatterdeck(folder, "deck");
    expect([status, stdout]).toEqual([0, ""]);
    expect(stderr.match(/^deck:\d+.*: warning: .*overlap/gm)).toHaveLength(1);
  });

  test("says once that TERMS is wrong here, which --strict allows", () => {
    const folder = scratchFolder({
      deck: deck(["ModeAndScheme 3 2", "Wavelength 500 600 2"], "Au 0 0 0 20"),
    });
    const { status, stderr } = scatterdeck(folder, "deck", "--strict");
    expect(status).toBe(0);
    expect(stderr.match(/: note: .*TERMS/g)).toHaveLength(1);
  });
});

describe("a failure", () => {
  test.each([
    ["a missing deck", {}, [], /^inputfile: error: .*\[missing-file\]/],
    [
      "a misspelt keyword",
      { inputfile: `Wavelenght 500\n${SPHERE}` },
      [],
      /^inputfile:1:1: error: .*\n.*Wavelength/,
    ],
    ["a file in the place of --out", { inputfile: SPHERE }, ["--out", "inputfile"], /\[cannot-write\]/],
    [
      "a dump named after the deck",
      { inputfile: `DumpCollectiveTmatrix inputfile\n${SPHERE}` },
      [],
      /\[output-overwrites-input\]/,
    ],
  ])("%s exits with 1, says why, and changes nothing", (_, files, args, message) => {
    const before = { ...files, "csExt1X.dat": "earlier" };
    const folder = scratchFolder(before);
    const { status, stdout, stderr } = scatterdeck(folder, ...args);
    expect([status, stdout]).toEqual([1, ""]);
    expect(stderr).toMatch(message);
    expect(stderr).not.toMatch(/\n\s+at /);
    expect(Object.fromEntries(readdirSync(folder).map((name) => [name, read(folder, name)]))).toEqual(before);
  });

  test.each([["--threads=0"], ["--backend=gpu"], ["--dialect=adda"], ["--nonsense"]])(
    "%s exits with 2",
    (flag) => {
      const { status, stderr } = scatterdeck(scratchFolder({ inputfile: SPHERE }), flag);
      expect(status).toBe(2);
      expect(stderr).toContain(flag.split("=")[0]);
    },
  );

  test("of our own gets a short message", () => {
    const write = vi.spyOn(process.stderr, "write").mockReturnValue(true);
    onTestFinished(() => write.mockRestore());
    expect(reportFailure(new TypeError("a bug\n    at somewhere"))).toBe(70);
    expect(write.mock.calls.join("")).toMatch(
      /^scatterdeck: error: .*a bug\. \[internal-error\]\n {2}No results.*\n$/,
    );
  });

  // Windows has no signals to send to a child.
  test.runIf(process.platform !== "win32").each([
    ["SIGINT", 130],
    ["SIGKILL", null],
  ])("by %s in the middle of a map leaves earlier results whole", async (signal, code) => {
    const map = [
      "ModeAndScheme 1 0",
      "Verbosity 3",
      "MapQuantity 0 E",
      "SpacePoints 30 90 999 30 90 999 0 0 0",
    ];
    const folder = scratchFolder({ long: deck(map, "Au 0 0 0 20"), short: SPHERE, "map_E.dat": "earlier" });
    const child = spawn(process.execPath, [COMMAND, "long"], { cwd: folder });
    child.stdout.on("data", () => {
      if (!child.killed && readdirSync(folder).length > 3) child.kill(signal);
    });
    expect((await once(child, "exit"))[0]).toBe(code);
    expect(read(folder, "map_E.dat")).toBe("earlier");
    // A run that is killed outright cannot clean up, so the next one does.
    if (signal === "SIGKILL") scatterdeck(folder, "short");
    expect(readdirSync(folder).filter((name) => name.startsWith("."))).toEqual(
      signal === "SIGKILL" ? [".scatterdeck-files"] : [],
    );
  });
});

test("--version and --help answer without a deck", () => {
  const folder = scratchFolder();
  expect(scatterdeck(folder, "--version")).toMatchObject({ status: 0, stdout: `${manifest.version}\n` });
  expect(scatterdeck(folder, "--help")).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("compare"),
  });
});

test("compare exits with 0 on agreement, 1 on a difference and 2 on trouble", () => {
  const folder = scratchFolder({ a: "x 1.00000\n", b: "x 1.00100\n" });
  const status = (...args) => scatterdeck(folder, "compare", ...args).status;
  expect([
    status("a", "b", "--rtol", "1e-2"),
    status("a", "c"),
    status("a"),
    status("a", "b", "--atol=x"),
  ]).toEqual([0, 2, 2, 2]);
  expect(scatterdeck(folder, "compare", "a", "b")).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^DIFFER +a +worst at line 1, column 1: 1 against 1\.001 /),
  });
});
