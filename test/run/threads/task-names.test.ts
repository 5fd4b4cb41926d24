import { expect, test } from "vitest";

const modules = Object.entries(import.meta.glob("../../../src/**/tasks.ts", { eager: true }));

test.each(modules)("a worker can find every task of %s", (path, { tasks }) => {
  const names = tasks.map(({ name }) => name);
  for (const name of names) expect(`../../../src/${name.replace(/[^/]*$/, "tasks.ts")}`).toBe(path);
  expect(new Set(names).size).toBe(names.length);
});
