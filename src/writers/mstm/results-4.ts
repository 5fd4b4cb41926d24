import type { HemisphereFluxes } from "../../config/angular.js";
import type { ScattererPowers } from "../../config/efficiencies.js";
import type { Mstm4Run } from "../../config/mstm-layout.js";
import type { Scatterer } from "../../config/particle.js";
import type { Results } from "../../config/results.js";
import type { RunConfig } from "../../config/run-config.js";
import type { OutputFile } from "../output-file.js";
import { RULE } from "./echo-4.js";
import {
  efficiencyFactor,
  orientationAveraged,
  sphereEfficiencies,
  totalEfficiencies,
  unpolarised,
  volumeAbsorption,
} from "./efficiencies.js";
import { ES, I, labelled, present } from "./format.js";
import { writeMatrix4 } from "./matrix-4.js";
import { writeDiffraction, writeHalfSpaces } from "./surroundings-4.js";

function writeSphereTable(
  file: OutputFile,
  run: Mstm4Run,
  scatterers: readonly Scatterer[],
  powers: ScattererPowers,
): void {
  const ownAbsorption = volumeAbsorption(powers, scatterers);
  labelled(
    file,
    "sphere extinction, absorption, volume absorption efficiencies (unpolarized incidence)",
    "   sphere    Qext        Qabs        Qvabs",
  );
  for (const [index, { radius }] of scatterers.entries()) {
    const factor = efficiencyFactor(run.target, radius);
    const [extinction, absorption] = sphereEfficiencies(powers, index, factor);
    file.line(I(8, index + 1) + ES(12, 4, extinction, absorption, factor * ownAbsorption[index]));
  }
}

function writeHemispheres(file: OutputFile, { down, up }: HemisphereFluxes, factor: number): void {
  const areas = [(down[0] + down[1]) / 2, (up[0] + up[1]) / 2, down[0], up[0], down[1], up[1]];
  labelled(
    file,
    " down and up hemispherical scattering efficiencies (unpol, par, perp) ",
    ES(12, 4, ...areas.map((area) => factor * area)),
  );
}

/** The powers for unpolarised light and, in a fixed orientation, for each of the two polarisations. */
function powersOf(run: Mstm4Run, results: Results): ScattererPowers[] {
  if (results.grownTMatrix) return [orientationAveraged(results.grownTMatrix, run.beamConstant)];
  const powers = present(results.scattererPowers);
  if (run.average?.over === "incidences") return [unpolarised(powers)];
  return [unpolarised(powers), powers.first, powers.second];
}

export function writeResults4(
  file: OutputFile,
  run: Mstm4Run,
  config: RunConfig,
  results: Results,
  seconds: number,
): void {
  const { iterations, residual } = results.convergence ?? { iterations: 0, residual: 0 };
  const powers = powersOf(run, results);
  const factor = efficiencyFactor(run.target, run.referenceRadius);
  const totals = powers.map((each) => totalEfficiencies(each, config.scatterers, factor));
  const hemispheres = results.farField?.[0].hemispheres;
  file.line(RULE);
  labelled(file, "calculation results for run ", I(12, run.number));
  if (run.average) {
    const kind = run.average.over === "incidences" ? "incidence " : "";
    labelled(file, `${kind}averages collected: sample:`, I(5, run.average.count));
  }
  labelled(
    file,
    "number iterations, error, solution time ",
    I(6, iterations) + ES(12, 4, residual ** 2, seconds),
  );
  if (results.grownTMatrix) labelled(file, "t matrix order:", I(6, results.grownTMatrix.tMatrix.order));
  if (run.listSpheres) writeSphereTable(file, run, config.scatterers, powers[0]);
  const { diffraction, halfSpaces } = results.outgoingLight?.[0] ?? {};
  if (diffraction) {
    writeDiffraction(file, run, diffraction);
    return;
  }
  const light = powers.length === 1 ? "unpolarized" : "unpol, par, perp";
  labelled(
    file,
    `total extinction, absorption, scattering efficiencies (${light} incidence)`,
    ES(12, 4, ...totals.flat()),
  );
  if (hemispheres) writeHemispheres(file, hemispheres, factor);
  if (halfSpaces) writeHalfSpaces(file, run, config, halfSpaces, totals, factor);
  writeMatrix4(file, run, config, results, Math.PI * run.referenceRadius ** 2 * totals[0][2]);
}
