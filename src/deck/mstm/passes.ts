import type { Warn } from "../../config/diagnostic.js";
import type { Assignment, Block, InlineSpheres } from "./blocks.js";
import type { KeywordTable } from "./keyword.js";
import { type Loop, loopValues, MOST_RUNS, passCount, tooManyRuns } from "./loops.js";
import type { Settings } from "./settings.js";
import type { SphereRow } from "./sphere-rows.js";

/** One run of a deck. */
export interface Pass<Table extends KeywordTable> {
  readonly settings: Settings<Table>;
  /** The latest sphere lines in the deck itself. */
  readonly spheres?: InlineSpheres;
  /** The spheres of a random target, which take the place of any others. */
  readonly generated?: readonly SphereRow[];
  /** The keywords given since the run before. */
  readonly named: ReadonlySet<string>;
  readonly comments: readonly string[];
  readonly inLoop: boolean;
}

/** What the loops of a block assign in each pass, the first loop outermost, and after the last pass. */
function loopAssignments(
  loops: readonly Loop[],
  nested: boolean,
  warn: Warn,
): { passes: Assignment[][]; after: Assignment[] } {
  const own = loops.map((loop) => passCount(loop, warn));
  const counts = nested ? own : own.map(() => Math.max(...own));
  const total = nested ? counts.reduce((product, count) => product * count, 1) : Math.max(1, ...counts);
  if (total > MOST_RUNS) throw tooManyRuns(loops[0].location);
  const values = loops.map((loop, at) => loopValues(loop, counts[at]));
  const assign = (at: number, pass: number): Assignment => ({
    name: loops[at].name,
    value: values[at][pass],
    line: loops[at].location.line ?? 0,
  });
  const strides = counts.map((_, at) =>
    nested ? counts.slice(at + 1).reduce((product, count) => product * count, 1) : 1,
  );
  return {
    passes: Array.from({ length: total }, (_, pass) =>
      counts.map((count, at) => assign(at, Math.floor(pass / strides[at]) % count)),
    ),
    after: counts.map((count, at) => assign(at, count)),
  };
}

/** Unrolls `new_run` and the loops. Every run keeps the settings of the one before. */
export function passesOf<Table extends KeywordTable>(
  blocks: readonly Block[],
  defaults: Settings<Table>,
  nestsLoops: (settings: Settings<Table>) => boolean,
  warn: Warn,
): Pass<Table>[] {
  const passes: Pass<Table>[] = [];
  let settings = defaults;
  let spheres: InlineSpheres | undefined;
  for (const block of blocks) {
    settings = settings.with(block.assignments);
    spheres = block.spheres ?? spheres;
    const loops = loopAssignments(block.loops, nestsLoops(settings), warn);
    if (passes.length + loops.passes.length > MOST_RUNS) throw tooManyRuns({ file: settings.file });
    for (const [at, assignments] of loops.passes.entries()) {
      const own = settings.with(assignments);
      if (at === 0) own.checkRanges();
      passes.push({
        settings: own,
        spheres,
        named: new Set(at === 0 ? block.assignments.map(({ name }) => name) : []),
        comments: at === 0 ? block.comments : [],
        inLoop: block.loops.length > 0,
      });
    }
    settings = settings.with(loops.after);
  }
  return passes;
}
