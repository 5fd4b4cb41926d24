import type { Emitter, RunConfig } from "../../config/run-config.js";
import { refractiveIndices } from "../../materials/permittivity.js";
import { distance, length, times } from "../../math/geometry.js";
import type { Findings } from "../findings.js";
import { takePoint } from "./problem-keywords.js";
import { type DeckSettings, placeOf } from "./settings.js";
import { type DeckLine, Statement } from "./statement.js";

function readEmitter(row: DeckLine, { scatterers }: Pick<RunConfig, "scatterers">): Emitter {
  const statement = new Statement(row, "x y z px py pz, the position in nm and the direction of the dipole");
  const position = takePoint(statement);
  const moment = takePoint(statement);
  statement.end();
  if (length(moment) === 0)
    throw statement.refusal({ code: "bad-value", cause: "The dipole has no direction." });
  const around = scatterers.findIndex(
    (scatterer) => distance(scatterer.position, position) <= scatterer.radius,
  );
  if (around < 0) return { position, direction: times(moment, 1 / length(moment)) };
  throw statement.refusal({
    code: "bad-value",
    cause: `The emitter is within the circumscribing sphere of scatterer ${around + 1}, where its field has no expansion.`,
    remedy: "Move it outside that sphere.",
  });
}

/** The rows of Emitters, in mode 2. Their faults go to `findings`. */
export function lowerEmitters(
  deck: DeckSettings,
  run: Pick<RunConfig, "scatterers" | "host">,
  findings: Findings,
): Emitter[] | undefined {
  const rows = deck.layout.mode === 2 ? (deck.lists.Emitters ?? []) : [];
  if (rows.length === 0) return undefined;
  const refuse = (cause: string, remedy: string): void =>
    findings.error({ code: "conflicting-keywords", cause, remedy, location: placeOf(deck, "Emitters") });
  for (const name of ["SizeDistribution", "Layers", "Lattice"].filter((keyword) => deck.given.has(keyword))) {
    refuse(`Decay rates are not computed together with ${name}.`, "Remove one of the two.");
  }
  const plainHost = (wavelength: number): boolean => {
    const { left, right } = refractiveIndices(run.host, wavelength);
    return left.im === 0 && right.im === 0 && left.re === right.re;
  };
  if (findings.attempt(() => deck.wavelengths.every(plainHost)) === false) {
    refuse(
      "Decay rates need a host that is lossless and not optically active.",
      "Give Medium a real permittivity.",
    );
  }
  return rows.flatMap((row) => findings.attempt(() => readEmitter(row, run)) ?? []);
}
