import type { FixedOrientation, PlaneMap, RandomOrientationFiles } from "../../config/mstm-layout.js";
import type { OutputFile } from "../output-file.js";
import { E, F, I, labelled, parts } from "./format.js";
import type { Run23 } from "./run-writer.js";

const fileName = (name: string, { version }: Run23): string => name.padEnd(version === 2 ? 30 : 60);

function writeHeading3(file: OutputFile, { run }: Run23, deckName: string): void {
  if (run.number === 1) labelled(file, "input file is ", deckName.padEnd(30));
  else labelled(file, "*".repeat(53));
  if (run.comments.length > 0) labelled(file, "input file comments follow:");
  for (const comment of run.comments) file.line(comment);
  if (run.number === 1) labelled(file, "number of processors:", I(4, 1));
  labelled(file, "input parameters for run number ", I(5, run.number));
}

function writeAngles3(file: OutputFile, context: Run23): void {
  const { angles, orientation } = context.run;
  const isAveraged = orientation.kind === "fixed" && orientation.azimuthAverage;
  labelled(
    file,
    `scattering matrix directions based on ${angles.inTargetFrame ? "target" : "incident"} frame`,
  );
  if (angles.file !== undefined) labelled(file, "scattering angle file:", fileName(angles.file, context));
  else {
    labelled(file, "automatic scattering angle calculation");
    labelled(file, "thetamin, thetamax:", F(9, 1, ...angles.thetaRange));
    if (orientation.kind === "fixed" && !isAveraged)
      labelled(file, "phimin, phimax:", F(9, 1, ...angles.phiRange));
  }
  if (isAveraged) labelled(file, "scattering matrix is averaged over azimuthal angle");
  labelled(file, "number scattering angles:", I(9, angles.labels.length));
}

function writeNearField(file: OutputFile, context: Run23, map: PlaneMap): void {
  const verb = map.file.mode === "replace" ? "stored in" : "appended to";
  labelled(file, `near field calculated, ${verb} file `, fileName(map.file.name, context));
  labelled(file, "near field data output option: ", I(4, map.content));
  labelled(file, "near field plane, position: ", I(4, map.normal + 1) + F(9, 3, map.position));
  labelled(file, "near field plane vertices: ", F(9, 3, ...map.corners));
  labelled(file, "spacial step size:", F(9, 4, map.step));
  labelled(file, "polarization angle, deg.:", F(9, 2, map.polarisationAngle));
  labelled(file, "plane wave epsilon:", E(13, 5, map.planeWaveEpsilon));
}

function writeFixed(file: OutputFile, context: Run23, fixed: FixedOrientation): void {
  const { alpha, beta, coefficientSource, coefficientFile } = fixed;
  const { angles } = context.run;
  labelled(file, "fixed orientation calculations");
  if (context.version === 2) {
    labelled(file, "scattering plane, incident alpha, beta:", F(9, 2, angles.phiRange[0], alpha, beta));
  } else {
    labelled(file, "incident azimuth and polar angles:", F(10, 3, alpha, beta));
    if (angles.file !== undefined) labelled(file, "scattering plane angle:", F(10, 3, angles.phiRange[0]));
  }
  labelled(file, "common expansion epsilon:", E(12, 4, fixed.translationEpsilon));
  if (coefficientSource) {
    labelled(file, "scattering coefficients read from file ", fileName(coefficientSource.name, context));
  } else if (coefficientFile) {
    labelled(
      file,
      "scattering coefficients calculated, stored in file ",
      fileName(coefficientFile.name, context),
    );
  } else labelled(file, "scattering coefficients calculated ");
  if (fixed.nearField) writeNearField(file, context, fixed.nearField);
}

function writeRandom(file: OutputFile, context: Run23, random: RandomOrientationFiles): void {
  const name = fileName(random.tMatrixFile, context);
  labelled(file, "random orientation calculations");
  if (random.isRead) labelled(file, "t matrix read from file ", name);
  else {
    labelled(file, "t matrix calculated, stored in file ", name);
    labelled(file, "t matrix convergence epsilon:", E(12, 4, random.convergenceEpsilon));
    if (context.version === 3) labelled(file, "all spheres excited (total T matrix) ");
  }
}

/** The part of the main output that repeats the deck. */
export function writeEcho23(file: OutputFile, context: Run23, deckName: string): void {
  const { version, run, config } = context;
  const { target, solver, angles, farTranslation, orientation } = run;
  if (version === 3) writeHeading3(file, context, deckName);
  labelled(
    file,
    "number of spheres, volume size parameter:",
    I(5, config.scatterers.length) + E(13, 5, target.volumeRadius),
  );
  labelled(file, "position file:", fileName(run.positionFile, context));
  labelled(file, "output file:", fileName(run.output.name, context));
  labelled(file, "length, ref. indx. scale factors:", F(8, 3, run.lengthScale, ...parts(run.indexScale)));
  labelled(file, "chiral factors:", E(13, 5, ...parts(run.chiralScale)));
  if (version === 3) writeAngles3(file, context);
  else
    labelled(
      file,
      "thetamin, thetamax, num. theta:",
      F(9, 1, ...angles.thetaRange) + I(5, angles.labels.length),
    );
  labelled(
    file,
    "epsmie, epssoln, max number iterations:",
    E(12, 4, solver.mieEpsilon, solver.solutionEpsilon) + I(5, solver.maxIterations),
  );
  if (version === 3) {
    labelled(file, "medium refractive index:", F(8, 4, ...parts(target.mediumIndex)));
    labelled(file, "target euler rotation angles:", F(10, 4, ...run.eulerAngles));
  }
  if (farTranslation) {
    labelled(
      file,
      "far field kr, iterations/correction:",
      E(12, 4, farTranslation.distance) + I(5, farTranslation.iterations),
    );
  } else labelled(file, "all translations computed exactly", "");
  if (config.beam) {
    labelled(file, "gaussian incident beam: 1/width:", F(9, 4, run.beamConstant));
    labelled(file, "beam focal point:", F(9, 3, ...run.focalPoint));
  } else labelled(file, "plane wave incidence");
  if (orientation.kind === "fixed") writeFixed(file, context, orientation);
  else writeRandom(file, context, orientation);
  if (version === 3) labelled(file, "calculation results for run ", I(5, run.number));
}
