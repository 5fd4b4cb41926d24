import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { expandSweeps } from "../../src/deck/terms/sweep.js";
import { scatterdeck } from "../support/command.js";
import { scratchFolder } from "../support/scratch-folder.js";

const dimer = (x, radius) =>
  `MultipoleCutoff 3\nWavelength 500 600 1\nScatterers 2\nAu -${x} 0 0 ${radius}\nAu ${x} 0 0 ${radius}\n`;
const expand = (text) => expandSweeps({ name: "deck", text });

test("each point of a sweep writes what its own deck would", () => {
  const deck = `Sweep r values 20 30\nSweep gap 2 4 1\n${dimer("{r + gap/2}", "{r}")}`;
  const folder = scratchFolder({ deck, plain: dimer(31, 30) });
  expect(scatterdeck(folder, "deck").status).toBe(0);
  scatterdeck(folder, "plain");
  const read = (name) => readFileSync(join(folder, name), "utf8");
  expect(read("r=30,gap=2/csExtOA.dat")).toBe(read("csExtOA.dat"));
  expect(read("r=30,gap=4/csExtOA.dat")).not.toBe(read("csExtOA.dat"));
  expect(read("sweep.dat").split("\n").slice(0, 3)).toEqual([
    "# r | gap | folder",
    "20 2 r=20,gap=2",
    "20 4 r=20,gap=4",
  ]);
});

test("a fault at the last point is found before the first is solved", () => {
  const folder = scratchFolder({ deck: `Sweep r values 20 -5\n${dimer(31, "{r}")}` });
  const { status, stderr } = scatterdeck(folder, "deck");
  expect([status, existsSync(join(folder, "r=20"))]).toEqual([1, false]);
  expect(stderr).toMatch(/deck:5.*With r=-5/s);
});

test.each([
  ["1 + 2*x^2", "19"],
  ["-x^2", "-9"],
  ["x - 1 - 1", "1"],
  ["12/x/2", "2"],
  ["sqrt(x^2 + 16) * cos(pi)", "-5"],
  ["0.1*x", "0.3"],
])("{%s} is %s at x = 3, and a comment is left alone", (formula, value) => {
  expect(expand(`Sweep x values 3\n{${formula}} # {y}`).points[0].source().text).toBe(
    `Sweep x values 3\n${value} # {y}`,
  );
});

test.each([
  ["{gop}", /deck:2:1: No Sweep is named "gop".*gap/],
  ["{gap/0}", /finite/],
  ["{gap; process.exit()}", /not arithmetic/],
  ["3", /Nothing in the deck depends on "gap"/],
])("%s is refused", (line, message) => {
  expect(() => expand(`Sweep gap 1 2 1\n${line}`)).toThrow(message);
});
