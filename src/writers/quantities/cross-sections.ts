import type { ScattererPowers } from "../../config/efficiencies.js";
import type { Results } from "../../config/results.js";
import type { RunConfig } from "../../config/run-config.js";
import { scatteringCrossSection } from "../../observables/angular/phase-expansion.js";
import { orientationAveraged, totalEfficiencies } from "../mstm/efficiencies.js";
import { byIllumination, type Quantities, scalar, tabulate, type Values, vector } from "./quantity.js";

type Kind = "extinction" | "scattering" | "absorption";

function totalOf(powers: ScattererPowers, { scatterers }: RunConfig, kind: Kind): number {
  const [extinction, absorption, scattering] = totalEfficiencies(powers, scatterers, 1);
  return { extinction, absorption, scattering }[kind];
}

function fixed(
  kind: Kind,
  config: RunConfig,
  { crossSections, scattererPowers }: Results,
): Values | undefined {
  if (crossSections) return byIllumination(config, [], (at) => crossSections[at][kind][0]);
  // Among layers or in a lattice, extinction less absorption is not what is scattered.
  if (!scattererPowers || (config.surroundings && kind !== "absorption")) return undefined;
  return tabulate([1, 2], (_, p) =>
    totalOf(p ? scattererPowers.second : scattererPowers.first, config, kind),
  );
}

function byOrder(kind: Kind, config: RunConfig, { crossSections }: Results): Values | undefined {
  if (!crossSections?.length) return undefined;
  return byIllumination(
    config,
    [crossSections[0][kind].length - 1],
    (at, n) => crossSections[at][kind][n + 1],
  );
}

function averagedPowers({ beam, wavelengths }: RunConfig, results: Results): ScattererPowers | undefined {
  const { grownTMatrix, wavelengthIndex, hostIndex } = results;
  const constant = beam ? wavelengths[wavelengthIndex] / (2 * Math.PI * hostIndex * beam.waist) : 0;
  return grownTMatrix?.shares.length ? orientationAveraged(grownTMatrix, constant) : undefined;
}

function mean(kind: Kind, config: RunConfig, results: Results): number | undefined {
  const { centredAverage, orientationAverage, randomOrientation } = results;
  const direct = centredAverage?.[kind] ?? orientationAverage?.mean[kind][0];
  if (direct !== undefined) return direct;
  const powers = averagedPowers(config, results);
  if (powers) return totalOf(powers, config, kind);
  if (!randomOrientation) return undefined;
  const { extinction, expansion } = randomOrientation;
  const scattering = scatteringCrossSection(expansion);
  return { extinction, scattering, absorption: extinction - scattering }[kind];
}

function dichroism(kind: Kind, { centredAverage, orientationAverage }: Results): number | undefined {
  const centred = kind === "extinction" ? centredAverage?.extinctionDichroism : undefined;
  return centred ?? orientationAverage?.dichroism[kind][0];
}

const family = (kind: Kind): Quantities => ({
  [kind]: {
    unit: "L^2",
    axes: "incidence polarisation",
    description: `${kind} cross-section`,
    of: (config, results) => fixed(kind, config, results),
  },
  [`${kind}_by_order`]: {
    unit: "L^2",
    axes: "incidence polarisation order",
    description: `the shares of the multipole orders 1, 2, ... in the ${kind}`,
    of: (config, results) => byOrder(kind, config, results),
  },
  [`mean_${kind}`]: {
    unit: "L^2",
    axes: "",
    description: `${kind} cross-section, averaged over orientations and polarisations`,
    of: (config, results) => scalar(mean(kind, config, results)),
  },
  [`${kind}_dichroism`]: {
    unit: "L^2",
    axes: "",
    description: `averaged ${kind} cross-section for right-circular light, less that for left-circular light`,
    of: (_, results) => scalar(dichroism(kind, results)),
  },
});

export const CROSS_SECTIONS: Quantities = {
  ...family("extinction"),
  ...family("scattering"),
  ...family("absorption"),
  scatterer_absorption: {
    unit: "L^2",
    axes: "incidence polarisation scatterer",
    description: "what each scatterer absorbs, with all that is inside it",
    of: (config, { scattererPowers: powers, regionAbsorption: regions }) => {
      const count = config.scatterers.length;
      if (powers)
        return tabulate([1, 2, count], (_, p, s) => (p ? powers.second : powers.first).absorption[s]);
      // Stored results may have regions for spheres alone, and a zero for the others would pass for a result.
      if (!regions?.every((own) => own.at(-1))) return undefined;
      return byIllumination(config, [count], (at, s) => regions[s][regions[s].length - 1][at]);
    },
  },
  mean_scatterer_absorption: {
    unit: "L^2",
    axes: "scatterer",
    description: "what each scatterer absorbs, averaged over orientations and polarisations",
    of: (config, results) =>
      vector(results.centredAverage?.absorptionByScatterer ?? averagedPowers(config, results)?.absorption),
  },
};
