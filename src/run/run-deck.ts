import { basename } from "node:path";
import type { Diagnostic } from "../config/diagnostic.js";
import type { Results } from "../config/results.js";
import type { RunConfig } from "../config/run-config.js";
import type { Engine } from "../linalg/engine.js";
import { settleFolder } from "../writers/commit/settle.js";
import { OutputFolder, type WrittenFile } from "../writers/output-folder.js";
import { Checkpoint } from "./checkpoint/checkpoint.js";
import { type Header, planDigest, runTag } from "./checkpoint/identity.js";
import { DEFAULT_INTERVAL_SECONDS } from "./checkpoint/keeper.js";
import { createEngine } from "./engine.js";
import { interruptible, interruptibleAsync, uninterrupted } from "./interruptible.js";
import { type Piece, type PlannedJob, planJobs, rangeOf } from "./jobs.js";
import { checkLimits } from "./limits/index.js";
import { openWriters } from "./open-writers.js";
import { type ReadDeck, readDeck } from "./read-deck.js";
import { orderToleranceOf, type RunOptions, settingsOf, withSettings } from "./run-options.js";
import { jobsOfShard, openShardFile, shardName } from "./shards/shard.js";
import { gatherRuns, type RunContext, solveJobs } from "./solve-run.js";
import { distinct, warningFilter } from "./warning-filter.js";

export interface RunPlan {
  readonly dialect: string;
  readonly runs: readonly RunConfig[];
  readonly verbosity: number;
}

/** Hears of a run as it goes. It is told each warning and each note once. */
export interface RunObserver {
  warning(warning: Diagnostic): void;
  /** A difference from the legacy program, or news of the checkpoint or of the output folder. */
  note(note: Diagnostic): void;
  /** The deck is accepted, and the computing starts. */
  started(plan: RunPlan): void;
  /** With these results, `fraction` of the work is done. */
  progress(results: Results, fraction: number): void;
}

/** Where the pieces of a run go, in order. */
interface Sink {
  add(piece: Piece): void;
  finish(): void;
}

const STOPPED_LATE: Diagnostic = {
  code: "stopped-late",
  cause: "The run was told to stop while it was putting its results in place, and has finished that first.",
  remedy: "The results are whole, so it need not be run again.",
};

/**
 * Reads a deck of any dialect, solves it and writes its files: all of them, or none.
 * @param engine By default the run makes its own.
 */
export async function runDeck(
  deckName: string,
  given: RunOptions,
  version: string,
  observer: RunObserver,
  engine?: Engine,
): Promise<WrittenFile[]> {
  const tell = (note: Diagnostic): void => observer.note(note);
  // First of all, since the deck may read what an earlier run wrote there.
  settleFolder(given.out, tell);
  const shards = given.merge && new (await import("./shards/shard-set.js")).ShardSet(deckName, given.merge);
  const chosen = shards ? { ...withSettings(given, shards.settings), checkpoint: false } : given;
  const deck = await readDeck(
    deckName,
    chosen.dialect,
    orderToleranceOf(chosen),
    shards ? undefined : chosen,
  );
  const options = { ...chosen, dialect: deck.dialect };
  if (!shards) checkLimits(deck.runs, options);
  const warn = warningFilter(options.strict, (warning) => observer.warning(warning));
  warn(deck.warnings);
  for (const difference of distinct(deck.differences)) observer.note(difference);

  const { shard } = options;
  const jobs = shard ? jobsOfShard(planJobs(deck.runs), shard) : planJobs(deck.runs);
  const identity = {
    input: await deck.files.digest(),
    plan: planDigest(deck.runs),
    settings: settingsOf(options),
  };
  const header: Header = { kind: "checkpoint", release: version, ...identity };
  shards?.verify(identity, jobs);

  const inputs = [...deck.files.records, ...(shards?.files ?? [])].map(({ path }) => path);
  const label = shard ? shardName(deckName, shard) : basename(deckName);
  const folder = new OutputFolder(options.out, inputs, {
    tag: runTag(label, identity),
    listed: !shard,
    tell,
  });
  let checkpoint: Checkpoint | undefined;
  try {
    const sink = await openSink(deck, jobs, options, folder, header);
    checkpoint = new Checkpoint(options.out, label, header, options);
    for (const note of checkpoint.openingNotes(jobs)) observer.note(note);
    observer.started({ dialect: deck.dialect, runs: deck.runs, verbosity: deck.verbosity ?? 1 });
    const { stored, saving } = checkpoint;
    const began = performance.now();
    solveAll(
      jobs,
      { engine, options, stored: shards?.stored ?? stored, saving },
      sink,
      (results, fraction) => {
        warn(results.warnings);
        observer.progress(results, fraction);
      },
    );
    // Results that cost time must be on the disk before their checkpoint goes. A short run is as soon repeated.
    if (checkpoint.exists || performance.now() - began > 1000 * DEFAULT_INTERVAL_SECONDS) {
      await interruptibleAsync((signal) => folder.flushToDisk(signal));
    }
    interruptible(() => folder.seal());
    const commit = (): WrittenFile[] => {
      const written = folder.commit();
      if (saving?.resumed) folder.clearEarlierAttempts();
      if (saving) checkpoint?.remove();
      return written;
    };
    return await uninterrupted(commit, () => tell(STOPPED_LATE));
  } catch (error) {
    for (const note of checkpoint?.partingNotes() ?? []) observer.note(note);
    throw error;
  } finally {
    folder.discard();
  }
}

async function openSink(
  deck: ReadDeck,
  jobs: readonly PlannedJob[],
  options: RunOptions,
  folder: OutputFolder,
  header: Header,
): Promise<Sink> {
  const { shard } = options;
  if (shard)
    return { add: openShardFile(folder, deck.name, { ...header, kind: "shard", shard }), finish(): void {} };
  const { add, finish } = await openWriters(deck, options, folder, header.release);
  return { add: gatherRuns(jobs, add), finish };
}

function solveAll(
  jobs: readonly PlannedJob[],
  context: Omit<RunContext, "engine"> & { readonly engine?: Engine; readonly options: RunOptions },
  sink: Sink,
  onResults: (results: Results, fraction: number) => void,
): void {
  const engine = context.engine ? { ...context.engine, close(): void {} } : createEngine(context.options);
  try {
    interruptible(() => {
      let done = 0;
      for (const piece of solveJobs(jobs, { ...context, engine })) {
        const [first, end] = jobs[done].range;
        const share = (rangeOf(piece.results)[1] - first) / (end - first);
        onResults(piece.results, (done + share) / jobs.length);
        sink.add(piece);
        if (share === 1) done++;
      }
      sink.finish();
    });
  } finally {
    engine.close();
  }
}
