import { Refusal } from "../../config/diagnostic.js";
import type { MstmLayout } from "../../config/mstm-layout.js";
import { findContainers } from "../../config/overlaps.js";
import type { RunConfig } from "../../config/run-config.js";
import { openMstmWriter } from "../../writers/mstm/index.js";
import { asRefusal, Findings } from "../findings.js";
import type { InputFiles } from "../input-files.js";
import type { LoweredDeck } from "../lowered-deck.js";
import { type Foresight, MANY_RUNS, type PreparedDeck } from "../prepared-deck.js";
import { readBlocks } from "./blocks.js";
import { ClusterCache } from "./cluster.js";
import { sphereRequest23 } from "./cluster-2-3.js";
import { differences4, differences23 } from "./differences.js";
import { DEFAULTS_2, KEYWORDS_3, type Keywords23 } from "./keywords-2-3.js";
import { KEYWORDS_4 } from "./keywords-4.js";
import { Lowering23 } from "./lower-2-3.js";
import { type Pass, passesOf } from "./passes.js";
import type { DeckContext } from "./problem.js";
import { RandomLowering4 } from "./random-runs.js";
import { Settings } from "./settings.js";
import { SphereLists } from "./sphere-lists.js";
import { SYNTAX, type Version, versionByKeywords } from "./syntax.js";

interface DeckText {
  readonly name: string;
  readonly lines: readonly string[];
  readonly files: InputFiles;
  readonly foresee?: Foresight;
}

type Lowered = Omit<LoweredDeck<MstmLayout>, "warnings">;

function contextOf({ files }: DeckText, version: Version, { warn }: Findings): DeckContext {
  return { files, warn, lists: new SphereLists(files, version, warn), clusters: new ClusterCache() };
}

/** A fault of one run is likely one of the next too, so the rest of its loop is left out. */
function lowerEach<P extends { readonly inLoop: boolean }, L>(
  passes: readonly P[] | undefined,
  findings: Findings,
  lower: (pass: P, number: number) => L,
): L[] {
  const runs: L[] = [];
  let hasFailed = false;
  for (const [at, pass] of (passes ?? []).entries()) {
    if (hasFailed && pass.inLoop) continue;
    const run = findings.attempt(() => lower(pass, at + 1));
    hasFailed = run === undefined;
    if (run !== undefined) runs.push(run);
  }
  findings.refuseIfFailed();
  return runs;
}

/** The faults of a run that do not depend on the runs before it. */
const PAST_A_LIMIT = ["too-large", "out-of-range"];

/** Tries the two ends of a long deck, each by itself, where a loop has its extremes. Other faults wait for their turn. */
function refuseEndsPastLimits<P>(
  passes: readonly P[] | undefined,
  { foresee }: DeckText,
  findings: Findings,
  lowerAlone: (pass: P) => { config: RunConfig },
): void {
  if (!passes || passes.length < MANY_RUNS) return;
  for (const pass of [passes[0], passes[passes.length - 1]]) {
    try {
      const { config } = lowerAlone(pass);
      foresee?.(config);
    } catch (thrown) {
      const faults = asRefusal(thrown).diagnostics.filter(({ code }) => PAST_A_LIMIT.includes(code));
      for (const fault of faults) findings.error(fault);
      if (faults.length > 0) findings.refuseIfFailed();
    }
  }
}

function passes23(
  { name, lines }: DeckText,
  version: 2 | 3,
  findings: Findings,
): Pass<Keywords23>[] | undefined {
  const blocks = readBlocks(name, lines, SYNTAX[version], findings);
  const defaults = new Settings(version === 2 ? DEFAULTS_2 : KEYWORDS_3, name);
  return findings.attempt(() =>
    passesOf(blocks, defaults, (settings) => settings.get("nested_multiple_run") === 1, findings.warn),
  );
}

function lower23(deck: DeckText, version: 2 | 3, findings: Findings): Lowered {
  const lowering = new Lowering23(version, contextOf(deck, version, findings));
  const passes = passes23(deck, version, findings);
  refuseEndsPastLimits(passes, deck, findings, (pass) =>
    new Lowering23(version, contextOf(deck, version, new Findings())).lower(pass, 1),
  );
  const runs = lowerEach(passes, findings, (pass, number) => lowering.lower(pass, number));
  return {
    runs: runs.map(({ config }) => config),
    layout: { version, runs: runs.map(({ run }) => run) },
    differences: differences23(
      runs.map((run, at) => ({ ...run, version, previous: runs[at - 1] })),
      deck.name,
    ),
  };
}

function lower4(deck: DeckText, findings: Findings): Lowered {
  const blocks = readBlocks(deck.name, deck.lines, SYNTAX[4], findings);
  const passes = findings.attempt(() =>
    passesOf(blocks, new Settings(KEYWORDS_4, deck.name), () => true, findings.warn),
  );
  refuseEndsPastLimits(passes, deck, findings, (pass) =>
    new RandomLowering4(contextOf(deck, 4, new Findings())).lower(pass),
  );
  const lowering = new RandomLowering4(contextOf(deck, 4, findings));
  const runs = lowerEach(passes, findings, (pass) => ({ ...lowering.lower(pass), settings: pass.settings }));
  return {
    runs: runs.map(({ config }) => config),
    layout: { version: 4, runs: runs.map(({ run }) => run) },
    differences: differences4(
      runs.map((run, at) => ({ ...run, previous: runs[at - 1] })),
      deck.name,
    ),
  };
}

/** A T-matrix particle, or a sphere inside another, needs 3.0. Faults are left for the real reading to report. */
function hasSpheresOf3(deck: DeckText): boolean {
  const ignored = new Findings();
  try {
    const [pass] = passes23(deck, 2, ignored) ?? [];
    const rows = contextOf(deck, 3, ignored).lists.rows(sphereRequest23(pass));
    return (
      rows.some(({ tMatrixFile }) => tMatrixFile !== undefined) ||
      findContainers(rows).some((index) => index !== undefined)
    );
  } catch (thrown) {
    if (thrown instanceof Refusal) return false;
    throw thrown;
  }
}

function versionOf(deck: DeckText): Version {
  const version = versionByKeywords(deck.lines);
  return version === 2 && hasSpheresOf3(deck) ? 3 : version;
}

/** Reads an MSTM deck and its side files. Without `version`, the deck's keywords and spheres tell it. */
export function lowerMstmDeck(
  deckName: string,
  files: InputFiles,
  version?: Version,
  foresee?: Foresight,
): LoweredDeck<MstmLayout> {
  const deck = { name: deckName, lines: files.readText(deckName).text.split("\n"), files, foresee };
  const findings = new Findings();
  const chosen = version ?? versionOf(deck);
  const lowered = chosen === 4 ? lower4(deck, findings) : lower23(deck, chosen, findings);
  return { ...lowered, warnings: findings.warnings };
}

export function prepareMstmDeck(
  deckName: string,
  files: InputFiles,
  version?: Version,
  foresee?: Foresight,
): PreparedDeck {
  const { layout, ...lowered } = lowerMstmDeck(deckName, files, version, foresee);
  return { ...lowered, openWriter: (folder) => openMstmWriter(layout, lowered.runs, folder, deckName) };
}
