import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type Draw, drawOf } from "./draw.js";
import { type Verdict, verdictOn } from "./laws.js";
import { Solver } from "./solve.js";

/** What became of one draw. It is plain data, so that it passes between processes. */
export interface Finding extends Verdict, Pick<Draw, "seed" | "choices"> {
  /** Of processor time. */
  readonly seconds: number;
}

export const newFolder = (within = tmpdir()): string => mkdtempSync(join(within, "scatterdeck-audit-"));

/** Lends `work` an empty folder. */
export async function inScratchFolder<Value>(
  work: (folder: string) => Promise<Value>,
  within?: string,
): Promise<Value> {
  const folder = newFolder(within);
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

export async function auditDraw(draw: Draw, solver: Solver): Promise<Finding> {
  const start = process.cpuUsage();
  const verdict = await verdictOn(draw, solver);
  const { user, system } = process.cpuUsage(start);
  return { ...verdict, seed: draw.seed, choices: draw.choices, seconds: (user + system) / 1e6 };
}

export const auditSeed = (seed: number, within?: string): Promise<Finding> =>
  inScratchFolder((folder) => auditDraw(drawOf(seed), new Solver(folder)), within);
