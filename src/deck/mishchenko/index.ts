import type { MishchenkoLayout } from "../../config/mishchenko-layout.js";
import { ampldWriter } from "../../writers/mishchenko/ampld-writer.js";
import { tmdWriter } from "../../writers/mishchenko/tmd-writer.js";
import { Findings } from "../findings.js";
import type { InputFiles, SourceText } from "../input-files.js";
import type { LoweredDeck } from "../lowered-deck.js";
import type { PreparedDeck } from "../prepared-deck.js";
import { lowerAmpld } from "./ampld.js";
import { Namelist } from "./namelist.js";
import { checkParticle } from "./particle.js";
import { checkDistribution, lowerTmd } from "./tmd.js";

/** A `&tmd` or `&ampld` deck. All of its errors are thrown in one `Refusal`. */
export function lowerMishchenkoDeck(source: SourceText): LoweredDeck<MishchenkoLayout> {
  const findings = new Findings();
  const deck = new Namelist(source, findings);
  checkParticle(deck, findings.warn);
  if (deck.group === "tmd") checkDistribution(deck);
  findings.refuseIfFailed();
  const lowered = deck.group === "tmd" ? lowerTmd(deck) : lowerAmpld(deck);
  findings.refuseIfFailed();
  return { ...lowered, warnings: findings.warnings, differences: [] };
}

export function prepareMishchenkoDeck(deckName: string, files: InputFiles): PreparedDeck {
  const { layout, ...lowered } = lowerMishchenkoDeck(files.readText(deckName));
  return {
    ...lowered,
    openWriter: (folder) =>
      layout.group === "tmd" ? tmdWriter(layout, folder) : ampldWriter(layout, folder),
  };
}
