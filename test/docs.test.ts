import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { scatterdeck } from "./support/command.js";
import { scratchFolder } from "./support/scratch-folder.js";

const PAGES = ["README.md", "inputs/README.md", ...readdirSync("docs").map((name) => `docs/${name}`)].filter(
  (name) => name.endsWith(".md"),
);
const textOf = (page) => readFileSync(page, "utf8");

/** A fenced block that is marked with a dialect is a whole deck. */
const DECKS = PAGES.flatMap((page) =>
  [...textOf(page).matchAll(/^```(terms|mstm|mishchenko)\n(.*?)^```/gms)].map(([, dialect, deck], i) => [
    `${page}, deck ${i + 1}`,
    dialect,
    deck,
  ]),
);

test.each(DECKS)("%s runs without a warning", (_, dialect, deck) => {
  const { status, stdout, stderr } = scatterdeck(scratchFolder({ deck }), "deck", "--dialect", dialect);
  expect(stderr).not.toMatch(/warning:|error:/);
  expect(status).toBe(0);
  expect(stdout).toMatch(/Wrote \d+ file/);
});

test("the README's deck is the example, and its result is the reference's", () => {
  const readme = textOf("README.md");
  expect(readme).toContain(textOf("inputs/gold-dimer/input"));
  const reference = textOf("reference/gold-dimer/csExtOA.dat")
    .split("\n")
    .slice(1)
    .map((row) => row.trim().split(/\s+/).map(Number));
  const shown = [...readme.matchAll(/^ +(\d+\.000000) +(\d\.\d+)…E([+-]\d+)/gm)];
  expect(shown.length).toBeGreaterThan(0);
  for (const [, wavelength, mantissa, exponent] of shown) {
    const [, total] = reference.find(([first]) => first === Number(wavelength));
    expect(Number(`${mantissa}e${exponent}`) / total).toBeCloseTo(1, 5);
  }
});

test("the gallery lists every example", () => {
  const folders = readdirSync("inputs").filter((name) => name !== "README.md");
  expect(folders.filter((name) => !textOf("inputs/README.md").includes(`](${name})`))).toEqual([]);
});

describe("links", () => {
  const anchorsOf = (page) =>
    [...textOf(page).matchAll(/^#+ (.*)$/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\p{L}\d -]/gu, "")
        .replaceAll(" ", "-"),
    );

  test.each(PAGES)("of %s lead somewhere", (page) => {
    const broken = [...textOf(page).matchAll(/\]\((?!https?:)([^)#\s]*)(?:#([^)]*))?\)/g)].filter(
      ([, path, anchor]) => {
        const target = path === "" ? page : join(dirname(page), path);
        return !existsSync(target) || (anchor !== undefined && !anchorsOf(target).includes(anchor));
      },
    );
    expect(broken.map(([link]) => link)).toEqual([]);
  });
});
