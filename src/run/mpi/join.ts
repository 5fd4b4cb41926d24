import type { Engine } from "../../linalg/engine.js";
import { createEngine, type EngineOptions } from "../engine.js";
import { defaultThreadCount } from "../threads/thread-count.js";
import { Desk } from "./desk.js";
import { FirstRank } from "./first-rank.js";
import type { Launch } from "./launch.js";
import { findMpiLibrary } from "./library.js";
import { serveFirstRank } from "./serve.js";
import { World } from "./world.js";

/** What a rank is to do. Both functions return an exit status. */
export interface Duty {
  readonly options: EngineOptions;
  /** Describes the run, which must be the same on all ranks. */
  readonly command: string;
  /** Runs the deck, on rank 0 alone, with an engine that has the other ranks. */
  lead(engine: Engine): Promise<number>;
  /** Tells the user what was thrown. */
  report(error: unknown): number;
}

async function lead(world: World, desk: Desk, engine: Engine, duty: Duty): Promise<number> {
  const ranks = new FirstRank(world, desk, engine);
  let status: number;
  try {
    ranks.assemble(duty.command);
    status = await duty.lead({ ...engine, ranks });
  } catch (error) {
    status = duty.report(error);
  }
  if (ranks.entangled) world.abort(status);
  ranks.dismiss();
  return status;
}

/**
 * Takes this process's part in a run under MPI, and returns its exit status. An error on any rank ends them all.
 * @throws Refusal if MPI cannot be used.
 */
export async function joinRanks(launch: Launch, duty: Duty): Promise<number> {
  const world = new World(findMpiLibrary(launch, process.env.SCATTERDECK_MPI_LIBRARY), launch);
  const { backend, threads = defaultThreadCount() } = duty.options;
  let status = 0;
  try {
    const desk = new Desk(threads, backend);
    const engine = createEngine({ backend, threads }, undefined, desk.isIdle);
    if (world.rank === 0) status = await lead(world, desk, engine, duty);
    else await serveFirstRank(world, desk, engine, duty.command);
    desk.close();
    engine.close();
    world.leave();
  } catch (error) {
    status = duty.report(error);
    world.abort(status);
  }
  return status;
}
