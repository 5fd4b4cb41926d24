import type { Results } from "../config/results.js";
import type { RunConfig } from "../config/run-config.js";
import type { SolverOptions } from "../config/solver-options.js";
import type { Engine } from "../linalg/engine.js";
import { modeCount } from "../waves/modes.js";
import type { Saving } from "./checkpoint/keeper.js";
import { type Holding, StoredPieces } from "./checkpoint/stored-pieces.js";
import { givenSizes, type Piece, type PlannedJob, rangeOf, streamsMap, unscaledConfig } from "./jobs.js";
import { jobsThatFit } from "./limits/index.js";
import { shareOfMemory } from "./limits/memory.js";
import { SampleAverage } from "./sample-average.js";
import { averageOverSizes, scaledConfig } from "./size-average.js";
import { withCountsChecked } from "./sizes/count-check.js";
import { solveOverSizes } from "./sizes/sizes-job.js";
import { type JobOrder, jobTask, solveJob } from "./solve-job.js";
import { ranksOnNode } from "./threads/thread-count.js";

/** A solve of this many unknowns keeps all threads busy by itself. */
const MANY_UNKNOWNS = 2000;
/** Ranks share only an iterative solve, which is the cheaper one from about this many scatterers. */
const MANY_SCATTERERS = 300;
/** Stands for an order that is found only as the job runs. */
const TYPICAL_ORDER = 10;
/** Large jobs are dealt out whole only if that keeps this fraction of the threads at work. */
const LEAST_OCCUPANCY = 0.8;

export interface RunContext {
  readonly engine: Engine;
  readonly options: SolverOptions;
  /** Results that need not be computed. */
  readonly stored?: StoredPieces;
  readonly saving?: Saving;
}

type OpenJob = PlannedJob & Holding;

/** Whether one job of this run can use the whole engine. */
function fillsEngine({ scatterers }: RunConfig, { engine, options }: RunContext): boolean {
  const { solver = "auto" } = options;
  const iterative = solver === "auto" ? scatterers.length >= MANY_SCATTERERS : solver === "iterative";
  if (scatterers.length === 1 || (engine.ranks && !iterative)) return false;
  const modes = scatterers.map(({ order }) => modeCount(Number.isFinite(order) ? order : TYPICAL_ORDER));
  return modes.reduce((sum, count) => sum + count, 0) >= MANY_UNKNOWNS;
}

/** Consecutive jobs that are dealt out whole, one to a thread; or a lone job, which all threads share. */
function groupJobs(jobs: readonly OpenJob[], context: RunContext): OpenJob[][] {
  const { ranks, team } = context.engine;
  const threads = ranks?.threads ?? team.size;
  if (jobs.length === 1 || threads === 1) return jobs.map((job) => [job]);
  const runs = [...new Set(jobs.map(({ config }) => config))];
  const neighbours = ranks ? ranksOnNode() : 1;
  const memory = neighbours * shareOfMemory();
  const sideBySide = Math.min(neighbours * team.size, jobs.length);
  const isBulky = (config: RunConfig): boolean =>
    streamsMap(config) || jobsThatFit(config, context.options, memory) < sideBySide;
  const bulkyRuns = new Set(runs.filter(isBulky));
  const largeRuns = new Set(runs.filter((config) => fillsEngine(config, context)));
  const isLarge = ({ config }: OpenJob): boolean => largeRuns.has(config);
  const large = jobs.filter(isLarge).length;
  const tooFew = large < LEAST_OCCUPANCY * threads * Math.ceil(large / threads);
  const groups: OpenJob[][] = [];
  let open: OpenJob[] | undefined;
  for (const job of jobs) {
    const alone = bulkyRuns.has(job.config) || (tooFew && isLarge(job));
    if (open && !alone) open.push(job);
    else {
      groups.push([job]);
      open = alone ? undefined : groups.at(-1);
    }
  }
  return groups;
}

function* computeEach(jobs: readonly OpenJob[], context: RunContext): Generator<Results> {
  const { engine, options, saving } = context;
  function* orders(group: readonly OpenJob[]): Iterable<JobOrder> {
    for (const job of group) {
      const { index, wavelengthIndex, scale, missing } = job;
      const whole = unscaledConfig(job);
      const scaled = scale === undefined ? whole : scaledConfig(whole, scale);
      yield { index, config: scaled, wavelengthIndex, ranges: missing, options, saving };
    }
  }
  for (const group of groupJobs(jobs, context)) {
    if (group.length === 1) for (const order of orders(group)) yield* solveJob(order, engine);
    else for (const results of (engine.ranks ?? engine.team).stream(jobTask, orders(group))) yield* results;
    engine.ranks?.release();
  }
}

/** A job that chooses its sizes is led by this thread, which deals them out as jobs of their own. */
function* compute(jobs: readonly OpenJob[], context: RunContext): Generator<Results> {
  let first = 0;
  for (const [at, job] of jobs.entries()) {
    const rule = job.config.sizes?.[0].rule;
    if (rule?.tolerance === undefined || job.scale !== undefined) continue;
    yield* computeEach(jobs.slice(first, at), context);
    yield solveOverSizes(job, rule, context, storedOrComputed);
    first = at + 1;
  }
  yield* computeEach(jobs.slice(first), context);
}

function* storedOrComputed(jobs: readonly PlannedJob[], context: RunContext): Iterable<Piece> {
  const { stored = new StoredPieces() } = context;
  const all = jobs.map((job) => ({ ...job, ...stored.holding(job) }));
  const computed = compute(
    all.filter(({ missing }) => missing.length > 0),
    context,
  );
  try {
    for (const { index, range, places } of all) {
      for (let next = range[0], used = 0; next < range[1]; ) {
        const results: Results =
          places[used]?.range[0] === next ? stored.read(places[used++]).results : computed.next().value;
        yield { job: index, results };
        next = rangeOf(results)[1];
      }
    }
    // The last job tidies up after its last results.
    computed.next();
  } finally {
    computed.return(undefined);
  }
}

/** The results of these jobs, in order: from the store where it has them, and otherwise computed. */
export function solveJobs(jobs: readonly PlannedJob[], context: RunContext): Iterable<Piece> {
  return withCountsChecked(jobs, storedOrComputed(jobs, context));
}

/** Takes the pieces of all `jobs` in order, and passes on each run's results: for a run with sizes or samples, their mean. */
export function gatherRuns(
  jobs: readonly PlannedJob[],
  add: (runIndex: number, results: Results) => void,
): (piece: Piece) => void {
  const parts: Results[] = [];
  const samples = new SampleAverage();
  return ({ job, results }) => {
    const { runIndex, config } = jobs[job];
    const sizes = givenSizes(config);
    if (sizes && parts.push(results) < sizes.length) return;
    const whole = sizes ? averageOverSizes(parts.splice(0), sizes) : results;
    const mean = config.samples ? samples.add(config, whole) : whole;
    if (mean) add(runIndex, mean);
  };
}
