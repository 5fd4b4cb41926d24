import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { scatterdeck } from "../support/command.js";
import { scratchFolder } from "../support/scratch-folder.js";

const PATIENT = { timeout: 120_000 };
const OVERLAPPING =
  "Wavelength 500 700 20000\nMedium 1.77\nMultipoleCutoff 20\nScatterers 2\nWater@Au 0 0 0 20 12\nAg 3 4 30 20\n";

test("check describes a long run and its warnings, and writes nothing", PATIENT, () => {
  const folder = scratchFolder({ deck: OVERLAPPING });
  const { status, stdout, stderr } = scatterdeck(folder, "check", "deck");
  expect([status, readdirSync(folder)]).toEqual([0, ["deck"]]);
  expect(stdout).toMatch(
    /in nm.*20001 values.*radius 12: Water.*coated by sphere, radius 20: Au.*MB of memory/s,
  );
  expect(stderr).toMatch(/warning: .*overlap/);
});

test("--json gives the configuration, and --strict fails on a warning", PATIENT, () => {
  const folder = scratchFolder({ deck: OVERLAPPING.replace("20000", "2") });
  const { status, stdout } = scatterdeck(folder, "check", "deck", "--json", "--strict");
  const { format, runs, estimate } = JSON.parse(stdout);
  expect([status, format, estimate.unknowns]).toEqual([1, 1, 2 * 2 * 20 * 22]);
  expect(runs[0]).toMatchObject({ wavelengths: [500, 600, 700], host: { permittivity: [[1.77, 0]] } });
  expect(runs[0].scatterers[1]).toEqual({ particle: 1, position: [3, 4, 30], radius: 20, order: 20 });
});

test("a deck that a run would refuse is refused", PATIENT, () => {
  const { status, stdout, stderr } = scatterdeck(
    scratchFolder({ deck: "Scatterers 1\nCu 0 0 0 9\n" }),
    "check",
    "deck",
  );
  expect([status, stdout]).toEqual([1, ""]);
  expect(stderr).toMatch(/^deck:2.*unknown-label/);
});
