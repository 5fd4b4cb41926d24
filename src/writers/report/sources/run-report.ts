import type { File } from "h5wasm/node";
import type { Vector3 } from "../../../math/geometry.js";
import type { ParticleDescription } from "../../quantities/describe-run.js";
import { angularFigures, degrees, matrixFigures } from "../angular-figure.js";
import {
  type Body,
  brief,
  curvesOrValues,
  type Figure,
  joinSection,
  type Report,
  type Section,
  spread,
} from "../figure.js";
import { mapsOf } from "./run-maps.js";
import { acrossRuns, describeParameters, spectraOf } from "./run-spectra.js";
import { groupIn, provenanceIn, StoredRun } from "./stored-run.js";

/** Of a deck with more runs, this many are drawn in full. */
const MOST_RUNS = 3;

const VIEWS = [
  [0, 1],
  [0, 2],
  [1, 2],
] as const;

function materialName({ regions }: ParticleDescription): string {
  const names = regions.map(({ material: { name, kind, permittivity } }) => {
    if (name !== undefined || !permittivity) return name ?? kind;
    const [re, im] = permittivity[0];
    return `ε = ${brief(re, 3)}${im === 0 ? "" : ` ${im < 0 ? "−" : "+"} ${brief(Math.abs(im), 2)}i`}`;
  });
  return names.join(" in ") || "T-matrix file";
}

function geometryOf(run: StoredRun): Figure[] {
  const {
    particles,
    sizes,
    sampleCount,
  }: { particles: ParticleDescription[]; sizes?: unknown; sampleCount?: number } = JSON.parse(
    run.text("configuration"),
  );
  const types = particles.map((particle) => ({
    material: materialName(particle),
    shapes: particle.regions.map(({ shape }) => shape),
  }));
  const [positions, orientations, radii] = ["position", "orientation", "radius"].map(
    (name) => run.array(`scatterer_${name}`).data,
  );
  const triple = (values: Float64Array, at: number): Vector3 => [
    values[3 * at],
    values[3 * at + 1],
    values[3 * at + 2],
  ];
  const bodies = run.list("scatterer_particle").map(
    (type, at): Body => ({
      ...types[type],
      position: triple(positions, at),
      orientation: triple(orientations, at),
      radius: radii[at],
    }),
  );
  const hasDents = types.some(({ shapes }) =>
    shapes.some(({ kind }) => kind === "mesh" || kind === "chebyshev"),
  );
  const notes = [
    hasDents ? "Outlines are convex: dents are not drawn." : "",
    sampleCount ? `The first of ${sampleCount} samples.` : "",
    sizes ? "Before the size distribution scales it." : "",
  ];
  return VIEWS.map((view) => {
    const [xLabel, yLabel] = view.map((axis) => `${"xyz"[axis]} (${run.unit("scatterer_position")})`);
    const title = `Geometry, ${view.map((axis) => "xyz"[axis]).join("")} view`;
    return { kind: "geometry", title, xLabel, yLabel, bodies, view, note: notes.join(" ").trim() };
  });
}

function matricesOf(run: StoredRun): Figure[] {
  if (!run.has("scattering_angle")) return [];
  const angles = run.list("scattering_angle").map(degrees);
  const curves = run.list("wavelength").map((value) => `λ = ${brief(value)} (${run.unit("wavelength")})`);
  const figures = (name: string, title: string, first: (unit: string) => string): Figure[] => {
    if (!run.has(name)) return [];
    const whole = run.array(name);
    const matrices = whole.dimension === 5 ? whole.pick(null, 0) : whole;
    return matrixFigures(title, first(run.unit(name)), curves, angles, (curve, angle, ij) =>
      matrices.get(curve, angle, 0, ij - 11),
    );
  };
  return [
    ...figures("scattering_matrix", "random orientation", () => "F₁₁"),
    ...figures("azimuth_mean_phase_matrix", "mean over azimuths", (unit) => `F₁₁ (${unit})`),
  ];
}

/** The differential cross-section of the first incidence: in the run's own polarisation if it has one. */
function patternsOf(run: StoredRun): Figure[] {
  if (!run.has("phase_matrix")) return [];
  const isPolarised = run.has("stokes_vector");
  const wavelengths = run.list("wavelength");
  const values = isPolarised
    ? run.array("stokes_vector", [0, wavelengths.length], [0, 1]).pick(null, 0, 0, null, 0)
    : run.array("phase_matrix", [0, wavelengths.length], [0, 1]).pick(null, 0, null, 0, 0);
  const angles = run.array("direction");
  const directions = Array.from(
    { length: angles.shape[0] },
    (_, at) => [angles.get(at, 0), angles.get(at, 1)] as const,
  );
  const incidence = run.shape("phase_matrix")[1] > 1 ? "incidence 1, " : "";
  return angularFigures({
    title: `Scattered light, ${incidence}${isPolarised ? `polarisation ${run.polarisations()[0]}` : "unpolarised"}`,
    valueLabel: `dσ/dΩ (${run.unit("phase_matrix")})`,
    lengthUnit: run.unit("wavelength"),
    directions,
    patterns: wavelengths.map((wavelength, w) => ({
      wavelength,
      values: directions.map((_, at) => values.get(w, at)),
    })),
  });
}

function sectionsOf(run: StoredRun, prefix: string): Section[] {
  return [
    joinSection(`${prefix}Spectra`, spectraOf(run).map(curvesOrValues)),
    joinSection(`${prefix}Near field`, mapsOf(run).map(curvesOrValues)),
    joinSection(`${prefix}Angular scattering`, [...matricesOf(run), ...patternsOf(run)].map(curvesOrValues)),
    joinSection(`${prefix}Geometry`, [{ figures: geometryOf(run) }]),
  ];
}

/** The report on a file that `--hdf5` wrote. */
export function reportOnRuns(file: File): Report {
  const runs = Array.from({ length: Number(file.attrs.runs.value) }, (_, at) =>
    groupIn(file, `run_${at + 1}`),
  ).flatMap((group) => (group ? [new StoredRun(group)] : []));
  const shown = spread(runs.length, MOST_RUNS);
  const sections =
    runs.length === 1
      ? sectionsOf(runs[0], "")
      : [
          joinSection("All runs", acrossRuns(runs).map(curvesOrValues)),
          ...shown.flatMap((at) =>
            sectionsOf(runs[at], `${describeParameters(runs[at]) || `Run ${at + 1}`}: `),
          ),
        ];
  const count = runs.length > 1 ? `, ${runs.length} runs` : "";
  return {
    title: provenanceIn(file, "deck_name"),
    subtitle: `scatterdeck ${provenanceIn(file, "version")}, ${file.attrs.dialect.value} dialect${count}`,
    sections,
    texts: { Warnings: provenanceIn(file, "warnings"), Deck: provenanceIn(file, "deck") },
  };
}
