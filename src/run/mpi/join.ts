import { Refusal } from "../../config/diagnostic.js";
import type { Engine } from "../../linalg/engine.js";
import { createEngine, type EngineOptions } from "../engine.js";
import { addressLimit, threadsWithin } from "../threads/address-limit.js";
import { COUNTED_RANKS, defaultThreadCount } from "../threads/thread-count.js";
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
  /** Runs the deck, on rank 0 alone, with an engine that has the other ranks, if there are any. */
  lead(engine?: Engine): Promise<number>;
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

/** Nothing for a rank 0 that may be the only one, and finds no library: any others refuse, and it runs alone. */
function enter(launch: Launch): World | undefined {
  try {
    return new World(findMpiLibrary(launch, process.env.SCATTERDECK_MPI_LIBRARY), launch);
  } catch (error) {
    if (error instanceof Refusal && launch.rank === 0) return undefined;
    throw error;
  }
}

/**
 * Takes this process's part in a run under MPI, and returns its exit status. An error on any rank ends them all.
 * @throws Refusal if MPI cannot be used.
 */
export async function joinRanks(launch: Launch, duty: Duty): Promise<number> {
  const world = enter(launch);
  if (!world || world.size === 1) {
    world?.leave();
    return duty.lead();
  }
  process.env[COUNTED_RANKS] = String(world.countOnNode());
  const { backend, threads: asked = defaultThreadCount() } = duty.options;
  // The desk and the engine each have so many.
  const threads = Math.min(asked, Math.ceil(threadsWithin(addressLimit()) / 2));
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
