import type { AmpldLayout } from "../../config/mishchenko-layout.js";
import type { RunConfig } from "../../config/run-config.js";
import type { LoweredDeck } from "../lowered-deck.js";
import type { Namelist } from "./namelist.js";
import { describeParticle, loneParticle } from "./particle.js";

const radians = (degrees: number): number => (degrees / 180) * Math.PI;

export function lowerAmpld(deck: Namelist): Pick<LoweredDeck<AmpldLayout>, "runs" | "layout"> {
  const [radius, thet0, thet, phi0, phi, alpha, beta] = (
    ["AXI", "THET0", "THET", "PHI0", "PHI", "ALPHA", "BETA"] as const
  ).map((name) => deck.value(name));
  const run: RunConfig = {
    ...loneParticle(deck, radius, radius, [radians(alpha), radians(beta), 0]),
    incidences: [{ angles: [radians(phi0), radians(thet0), 0], weight: 1 }],
    requests: { farField: { frame: "target", directions: [{ theta: radians(thet), phi: radians(phi) }] } },
  };
  const angles = { thet0, thet, phi0, phi, alpha, beta };
  return { runs: [run], layout: { group: "ampld", particle: describeParticle(deck), radius, angles } };
}
