import type { Mstm4Run, MstmTarget } from "../../config/mstm-layout.js";
import type { Scatterer } from "../../config/particle.js";
import type { RunConfig } from "../../config/run-config.js";
import { layerAt, type OutgoingLight } from "../../config/surroundings.js";
import { length, plus } from "../../math/geometry.js";
import type { OutputFile } from "../output-file.js";
import { ES, F, I, labelled, parts } from "./format.js";
import { hasActiveSphere } from "./run-writer.js";
import { writeSurroundingsEcho } from "./surroundings-4.js";
import { coefficientRows } from "./waves.js";

export const RULE = "*".repeat(52);

export function writeBanner(file: OutputFile, deckName: string, now: Date): void {
  const local = new Date(now.getTime() - 60_000 * now.getTimezoneOffset());
  file.line(RULE);
  file.line(RULE);
  labelled(file, "mstm calculation results");
  labelled(file, "date, time:", local.toISOString().replace(/[-:]/g, "").replace(/[TZ]/g, " "));
  labelled(file, "input file:", deckName);
}

function writeSpheres(
  file: OutputFile,
  { target, layers }: Mstm4Run,
  scatterers: readonly Scatterer[],
): void {
  const bothIndices = hasActiveSphere(target);
  const names = bothIndices ? "ref indx(L)             ref_indx(R)" : "  ref indx";
  labelled(
    file,
    "sphere properties and associations",
    `   sphere    host   layer radius     x       y       z         ${names}`,
  );
  for (const [index, { container, radius, position, particle }] of scatterers.entries()) {
    const description = target.descriptions[particle];
    const indices = "indices" in description ? [description.indices.left, description.indices.right] : [];
    file.line(
      I(8, index + 1, (container ?? -1) + 1, layerAt(layers.boundaries, position[2])) +
        F(8, 3, radius, ...plus(position, target.origin)) +
        ES(12, 4, ...indices.slice(0, bothIndices ? 2 : 1).flatMap(parts)),
    );
  }
}

function writeIncidence(file: OutputFile, run: Mstm4Run, { beam, collectiveOrder }: RunConfig): void {
  const { incidence } = run;
  if (incidence.kind === "random") {
    labelled(file, "random orientation, estimated t matrix order:", I(6, collectiveOrder));
    return;
  }
  if (beam)
    labelled(
      file,
      "incident Gaussian beam: 1/beam width, focal point",
      ES(12, 4, run.beamConstant, ...run.focalPoint),
    );
  else labelled(file, "incident plane wave");
  if (run.average?.over === "incidences") labelled(file, "Monte Carlo average over incident directions");
  else if (incidence.kind === "angle")
    labelled(file, "incident alpha, beta(deg)", ES(12, 4, incidence.alpha, incidence.beta));
  else {
    const values = ES(12, 4, incidence.alpha, incidence.lateral) + I(3, incidence.upward ? 1 : -1);
    labelled(file, "incident alpha(deg), incident sin(beta), incident direction", values);
  }
  if (run.singleOrigin) labelled(file, "t matrix order:", I(6, collectiveOrder));
}

/** Means over the outer spheres; the efficiencies are weighted by a². */
function outerMeans(
  target: MstmTarget,
  scatterers: readonly Scatterer[],
): { radius: number; efficiencies: number[] } {
  const outer = scatterers.filter(({ container }) => container === undefined);
  const area = outer.reduce((sum, { radius }) => sum + radius ** 2, 0);
  const mean = (kind: "extinction" | "absorption"): number =>
    outer.reduce((sum, { radius, particle }) => {
      const description = target.descriptions[particle];
      return "lone" in description ? sum + (description.lone[kind] * radius ** 2) / area : sum;
    }, 0);
  return { radius: Math.sqrt(area / outer.length), efficiencies: [mean("extinction"), mean("absorption")] };
}

/** The part of the main output that repeats the deck. */
export function writeEcho4(file: OutputFile, run: Mstm4Run, config: RunConfig, light?: OutgoingLight): void {
  const { target, solver } = run;
  const { scatterers } = config;
  const means = outerMeans(target, scatterers);
  const reach = scatterers.reduce(
    (most, { position, radius }) => Math.max(most, length(plus(position, target.origin)) + radius),
    0,
  );
  const largestOrder = scatterers.reduce((most, { order }) => Math.max(most, order), 0);
  file.line(RULE);
  labelled(file, `input variables for run ${I(5, run.number)}`);
  labelled(file, "sphere data input file:", run.positionFile);
  labelled(file, "number spheres", I(5, scatterers.length));
  labelled(file, "length, ref index scale factors", ES(15, 7, run.lengthScale, ...parts(run.indexScale)));
  labelled(
    file,
    "volume cluster radius, area mean sphere radius, circumscribing radius, cross section radius",
    ES(15, 7, target.volumeRadius, means.radius, reach, run.referenceRadius),
  );
  if (run.listSpheres) writeSpheres(file, run, scatterers);
  writeIncidence(file, run, config);
  writeSurroundingsEcho(file, run, config, light);
  labelled(
    file,
    "max_iterations,solution_epsilon, mie_epsilon",
    I(10, solver.maxIterations) + ES(12, 4, solver.solutionEpsilon, solver.mieEpsilon),
  );
  labelled(
    file,
    "maximum Mie order, number of equations:",
    I(4, largestOrder) + I(10, coefficientRows(scatterers).size),
  );
  labelled(file, "mean sphere Mie extinction, absorption efficiencies", ES(12, 4, ...means.efficiencies));
}
