import { MOST_SAMPLED_SCATTERERS } from "../../config/samples.js";
import type { Findings } from "../findings.js";
import { GROUP_ROW } from "./configuration-keyword.js";
import { checkClusterSize } from "./deck-size.js";
import { GroupRow } from "./group-rows.js";
import { isInForce } from "./keywords.js";
import { type Cluster, type Definitions, lowerScatterers } from "./scatterers.js";
import { type DeckSettings, placeOf } from "./settings.js";

/** What belongs to one configuration, and has no useful mean. */
const NOT_AVERAGED = ["DumpCollectiveTmatrix", "DumpPrestagedA", "DumpStagedA", "Emitters"];

function refuseConflicts(deck: DeckSettings, hasGroups: boolean, findings: Findings): void {
  const refuse = (keyword: string, cause: string, remedy: string): void =>
    findings.error({ code: "conflicting-keywords", cause, remedy, location: placeOf(deck, keyword) });
  const remedy = "Remove Configurations, and choose one configuration with seed=.";
  if (!hasGroups) {
    const cause = "Configurations averages over generated groups, and Scatterers has none.";
    refuse(
      "Configurations",
      cause,
      "Remove it, or write a row such as: Au packing count=20 radius=10 fraction=0.2.",
    );
  }
  if (deck.layout.mode === 1)
    refuse("Configurations", "The near field of mode 1 belongs to one configuration.", remedy);
  for (const name of NOT_AVERAGED.filter((keyword) => isInForce(deck, keyword)))
    refuse(name, `${name} belongs to one configuration, and is not averaged.`, remedy);
}

/**
 * The cluster of each configuration, with its groups generated; just one without Configurations. Their ordinary rows
 * go to the layout, to be written out. Faults go to `findings`, and end the list.
 * @param memory The bytes that the solve may use.
 */
export function lowerConfigurations(
  deck: DeckSettings,
  definitions: Definitions,
  findings: Findings,
  memory: number,
): Cluster[] {
  const written = deck.lists.Scatterers ?? [];
  const lines = written.filter(({ text }) => GROUP_ROW.test(text));
  if (deck.configurations) refuseConflicts(deck, lines.length > 0, findings);
  if (lines.length === 0) return [lowerScatterers(deck, definitions, findings)];

  const groups = new Map(
    lines.map((line, stream) => [line, findings.attempt(() => new GroupRow(line, stream, definitions))]),
  );
  const { configurations = 1 } = deck;
  const count = written.reduce((sum, line) => sum + (groups.get(line)?.count ?? 1), 0);
  const total = configurations * count;
  if (total > MOST_SAMPLED_SCATTERERS) {
    findings.error({
      code: "too-large",
      cause: `The configurations have ${total} scatterers together, and the limit is ${MOST_SAMPLED_SCATTERERS}.`,
      remedy: "Ask for fewer, or share the seeds out between several decks.",
      location: placeOf(deck, deck.configurations ? "Configurations" : "Scatterers"),
    });
    findings.refuseIfFailed();
  }
  checkClusterSize(deck, count, memory, findings);
  const clusters: Cluster[] = [];
  const generatedRows: string[][] = [];
  for (let configuration = 0; configuration < configurations; configuration++) {
    const rows = written.flatMap((line) =>
      groups.has(line) ? (findings.attempt(() => groups.get(line)?.rows(configuration)) ?? []) : [line],
    );
    const cluster = lowerScatterers(
      { ...deck, lists: { ...deck.lists, Scatterers: rows } },
      definitions,
      findings,
    );
    clusters.push(cluster);
    generatedRows.push(rows.map(({ text }) => text));
    if (configurations * cluster.scatterers.length < total) break;
  }
  deck.layout.generatedRows = generatedRows;
  return clusters;
}
