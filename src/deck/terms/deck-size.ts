import { getHeapStatistics } from "node:v8";
import { Refusal, type SourceLocation } from "../../config/diagnostic.js";
import { checkJobCount, MOST_JOBS } from "../../config/job-count.js";
import { modeCount } from "../../waves/modes.js";
import { Findings } from "../findings.js";
import type { InputFiles, SourceText } from "../input-files.js";
import { GROUP_ROW } from "./configuration-keyword.js";
import { readDeck } from "./read-deck.js";
import { type DeckSettings, placeOf } from "./settings.js";

/** Every point of a sweep is held before the first is run. A scatterer takes 220 to 330 bytes of Node's heap. */
const LEAST_SCATTERER_BYTES = 200;

/** The estimate gives an iterative solve 40 vectors or more, of 16 bytes an entry. */
const LEAST_UNKNOWN_BYTES = 640;
/** From this many scatterers a dense matrix takes more than that, whatever their symmetry. Fewer are generated at once. */
const MANY_SCATTERERS = 1e4;

const COUNTING_LINE = /^\s*(?:Wavelength|SizeDistribution|Configurations)\s/i;

const jobsOf = ({ wavelengths, sizes, configurations = 1 }: DeckSettings): number =>
  wavelengths.length * (sizes?.length ?? 1) * configurations;

/** Refuses too many jobs, before any material is evaluated or any group generated. */
export function checkDeckSize(deck: DeckSettings, findings: Findings): void {
  const jobs = jobsOf(deck);
  findings.attempt(() => checkJobCount(jobs, placeOf(deck, "Wavelength")));
  if (jobs > MOST_JOBS) findings.refuseIfFailed();
}

/**
 * Refuses a cluster whose solve cannot fit in `memory` wherever its scatterers lie, before they are generated.
 * It is a lower bound on the estimate of src/run/limits, which would refuse the same deck later.
 */
export function checkClusterSize(
  deck: DeckSettings,
  count: number,
  memory: number,
  findings: Findings,
): void {
  // Automatic orders are not yet known, and an HDF5 file may still lower the cutoff.
  const order = deck.orderTolerance === undefined && !deck.lists.TmatrixFiles ? deck.order : 1;
  const bytes = LEAST_UNKNOWN_BYTES * count * modeCount(order);
  if (count < MANY_SCATTERERS || bytes <= memory) return;
  const gigabytes = (amount: number): number => Number((amount / 1e9).toPrecision(2));
  findings.error({
    code: "too-large",
    cause: `The solve of ${count} scatterers of order ${order} needs at least ${gigabytes(bytes)} GB of memory, and can have ${gigabytes(memory)} GB.`,
    remedy: "Lower the multipole order or the number of particles.",
    location: placeOf(deck, "Scatterers"),
  });
  findings.refuseIfFailed();
}

/**
 * Refuses a sweep with too many jobs, or with more scatterers than can be held, from the few lines that count them.
 * Their faults are left for the real reading to report.
 * @param points Each gives a line of the deck as it reads at that point.
 */
export function checkSweepSize(
  { name: file, text }: SourceText,
  points: readonly { lineAt(index: number): string }[],
  files: InputFiles,
): void {
  const lines = text.split("\n");
  const list = lines.findIndex((line) => /^\s*Scatterers\s/i.test(line));
  if (list < 0) return;
  const counting = [...lines.keys()].filter((at) => at < list && COUNTING_LINE.test(lines[at]));
  const rows = [...lines.keys()].filter((at) => at > list && !/^\s*(?:#|$)/.test(lines[at]));
  const groups = [...rows.entries()].filter(([, at]) => GROUP_ROW.test(lines[at]));
  const place = (at: number): SourceLocation => ({ file, line: at + 1 });
  const sweep = place(lines.findLastIndex((line) => /^\s*sweep\s/i.test(line)));

  const [memory, heap] = [files.memory(), getHeapStatistics().heap_size_limit];
  const room = Math.min(memory, heap);
  const known = new Map<string, { jobs: number; configurations: number }>();
  let [jobs, scatterers] = [0, 0];
  for (const { lineAt } of points) {
    const excerpt = counting.map((at) => lineAt(at)).join("\n");
    let counts = known.get(excerpt);
    if (!counts) {
      const deck = readDeck({ name: file, text: excerpt }, files, new Findings());
      counts = { jobs: jobsOf(deck), configurations: deck.configurations ?? 1 };
      known.set(excerpt, counts);
    }
    jobs += counts.jobs;
    checkJobCount(jobs, sweep);

    const listed = Math.min(rows.length, Number(/\d+/.exec(lineAt(list))?.[0] ?? 0));
    const generated = groups
      .filter(([row]) => row < listed)
      .reduce((sum, [, at]) => sum + Number(/\bcount\s*=\s*(\d+)/i.exec(lineAt(at))?.[1] ?? 1) - 1, 0);
    scatterers += counts.configurations * (listed + generated);
    if (scatterers * LEAST_SCATTERER_BYTES <= room) continue;
    throw new Refusal({
      code: "too-large",
      cause: `The points of the sweep have ${scatterers} or more scatterers together, more than fit in ${Math.round(room / 1e6)} MB of ${heap < memory ? "Node's heap" : "memory"}.`,
      remedy: `Take fewer steps, or share them out between several decks${heap < memory ? ", or raise the heap with NODE_OPTIONS=--max-old-space-size=<MB>" : ""}.`,
      location: sweep,
    });
  }
}
