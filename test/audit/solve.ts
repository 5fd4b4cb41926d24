// Runs an input in this process, by the readers, jobs and named arrays that the command and the library use.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Diagnostic } from "../../src/config/diagnostic.js";
import type { Results } from "../../src/config/results.js";
import type { RunConfig } from "../../src/config/run-config.js";
import { lowerSpec } from "../../src/library/lower-spec.js";
import { createEngine } from "../../src/run/engine.js";
import { checkLimits } from "../../src/run/limits/index.js";
import { readDeck } from "../../src/run/read-deck.js";
import { resultBlocks, setupBlocks } from "../../src/writers/quantities/index.js";
import { solveRun } from "../support/solve-run.js";
import { type Arrays, tabulated, valueAt } from "./arrays.js";
import type { Input } from "./front-ends/front-end.js";

export interface Answer {
  readonly arrays: Arrays;
  /** Their codes. */
  readonly warnings: readonly string[];
  /** The orders were the product's own choice. */
  readonly isAutomatic: boolean;
  readonly statedError?: number;
  /** The highest that it chose, or 0. */
  readonly chosenOrder: number;
}

/** Thrown in place of a run that is estimated to take longer than it may. */
export class TooCostly extends Error {}

const engine = createEngine({ backend: "auto", threads: 1 });
/** The limits must be the same on every machine. */
const MEMORY = 8e9;

/** The relative error that the closing summary gives, if it gives one. */
function statedError({ chosenOrders, particleAccuracy = [], sizeError = 0 }: Results): number | undefined {
  // The figure of automatic orders holds the errors of the shapes too.
  const errors = (chosenOrders ? [chosenOrders] : particleAccuracy).map(({ error }) => error);
  return errors.length > 0 ? Math.min(1, Math.max(...errors) + sizeError) : undefined;
}

/** `unit` is the deck's unit of length, in nm. The points of the audit are few enough for one block. */
function arraysOf(config: RunConfig, results: Results, unit: number): Arrays {
  const arrays: Arrays = {};
  for (const block of resultBlocks(config, results, "L")) {
    const factor = unit ** (block.unit.startsWith("L^2") ? 2 : Number(block.unit === "L"));
    arrays[block.name] = {
      shape: block.shape.slice(1),
      data: Float64Array.from(block.data, (x) => x * factor),
    };
  }
  for (const { name, shape, data } of setupBlocks(config, "L"))
    if (name === "direction") arrays.direction = { shape, data: Float64Array.from(data) };
  const { phase_matrix: phase, electric_intensity: intensity } = arrays;
  if (phase)
    arrays.phase_function = tabulated(phase.shape.slice(0, 2), (i, j) => valueAt(phase, [i, j, 0, 0]));
  if (intensity) arrays.field_strength = { ...intensity, data: intensity.data.map(Math.sqrt) };
  const [a, b] = config.surroundings?.lattice ?? [];
  if (a && b) arrays.cell_area = tabulated([], () => Math.abs(a[0] * b[1] - a[1] * b[0]) * unit ** 2);
  return arrays;
}

/** Solves the inputs of one draw. Each gets a folder of its own within `folder`. */
export class Solver {
  private count = 0;

  /** @param show Is given each input before it runs, with the command that repeats it. */
  constructor(
    private readonly folder: string,
    private readonly show?: (text: string) => void,
  ) {}

  /** @throws Refusal, TooCostly */
  async solve(title: string, input: Input, mostSeconds = Infinity): Promise<Answer> {
    const { runs, warnings } = await this.read(title, input);
    const [config] = runs;
    const options = { cacheFolder: join(this.folder, "cache") };
    if (checkLimits(runs, options, MEMORY).seconds > mostSeconds) throw new TooCostly();
    const started = performance.now();
    const [results, ...more]: Results[] = [...solveRun(config, { engine, options })];
    if (runs.length > 1 || more.length > 0) throw new Error("The audit reads only one run, in one piece.");
    const answer = {
      arrays: arraysOf(config, results, ("unit" in input && input.unit) || 1),
      warnings: [...new Set([...warnings, ...results.warnings].map(({ code }) => code))],
      isAutomatic:
        config.orderTolerance !== undefined || config.scatterers.every(({ order }) => order === Infinity),
      statedError: statedError(results),
      chosenOrder: Math.max(0, ...(results.chosenOrders?.orders ?? [])),
    };
    const said = `stated error: ${answer.statedError?.toExponential(1) ?? "none"}; warnings: ${answer.warnings.join(" ") || "none"}`;
    this.show?.(`→ ${(performance.now() - started).toFixed(0)} ms; ${said}`);
    return answer;
  }

  private async read(
    title: string,
    input: Input,
  ): Promise<{ runs: readonly RunConfig[]; warnings: readonly Diagnostic[] }> {
    if ("spec" in input) {
      const text = JSON.stringify(input.spec);
      this.show?.(`\n## ${title}\nsolve(await createProblem(${text}))`);
      return lowerSpec(JSON.parse(text));
    }
    const { dialect, text, sideFiles, tolerance } = input;
    const folder = join(this.folder, String(++this.count));
    mkdirSync(folder);
    for (const [name, content] of Object.entries({ ...sideFiles, deck: text }))
      writeFileSync(join(folder, name), content);
    const flags = `--dialect ${dialect}${tolerance ? ` --tolerance ${tolerance}` : ""}`;
    this.show?.(`\n## ${title}\n${text}$ scatterdeck ${folder}/deck ${flags} --out ${folder}/out`);
    return readDeck(join(folder, "deck"), dialect, tolerance);
  }
}
