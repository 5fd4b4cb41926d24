import { Refusal, type Warn } from "../../config/diagnostic.js";
import type { Mstm4Incidence, Mstm4Run, OutputName } from "../../config/mstm-layout.js";
import type { Requests, RunConfig } from "../../config/run-config.js";
import type { Complex } from "../../math/complex.js";
import { ORIGIN, times } from "../../math/geometry.js";
import { efficiencyFactor } from "../../writers/mstm/efficiencies.js";
import { checkSurroundings } from "../surroundings-checks.js";
import { recentred } from "./cluster.js";
import { cluster4, positionFile4 } from "./cluster-4.js";
import { type Keywords4, UNSUPPORTED_SWITCHES } from "./keywords-4.js";
import { clusterOrder, HIGHEST_CLUSTER_ORDER } from "./orders.js";
import type { Pass } from "./passes.js";
import {
  beamOf,
  type DeckContext,
  requireName,
  runConfigOf,
  unsupported,
  warnOfRandomMap,
} from "./problem.js";
import { boxMap, directionsOf, farFieldRequest, matrixLayout, usesOneOrigin } from "./requests-4.js";
import type { Settings } from "./settings.js";
import {
  cellRadius,
  incidentIndex,
  latticeOf,
  layersOf,
  placesOf,
  refuseConflicts,
  surroundingsOf,
} from "./surroundings-4.js";
import { centroid } from "./widest-pair.js";

export interface Lowered4 {
  readonly run: Mstm4Run;
  readonly config: RunConfig;
}

function refuseUnsupported(settings: Settings<Keywords4>): void {
  const switches = Object.keys(UNSUPPORTED_SWITCHES) as (keyof typeof UNSUPPORTED_SWITCHES)[];
  const names = [...switches, "excitation_radius"] as const;
  const refusals = names
    .filter((name) => settings.get(name))
    .map((name) =>
      unsupported(
        `${name} is not supported.`,
        "Switch it off, and list the spheres of one cluster.",
        settings.at(name),
      ),
    );
  if (refusals.length > 0) throw new Refusal(...refusals.flatMap(({ diagnostics }) => diagnostics));
}

function warnOfIdleKeywords(settings: Settings<Keywords4>, warn: Warn): void {
  if (settings.get("random_orientation")) {
    if (settings.get("calculate_near_field")) warnOfRandomMap(settings.at("calculate_near_field"), warn);
    return;
  }
  for (const name of ["incident_frame", "azimuthal_average"] as const) {
    if (!settings.get(name) || usesOneOrigin(settings, name)) continue;
    const isOpen = settings.get("single_origin_expansion");
    const cause = `${name} has no effect ${isOpen ? "with boundaries or a lattice" : "without single_origin_expansion"}.`;
    warn({
      code: "idle-keyword",
      cause,
      remedy: isOpen ? "Switch it off." : "Set single_origin_expansion to t.",
      location: settings.at(name),
    });
  }
}

/** `incident_sin_beta` is in force unless `incident_beta_deg` comes after it. */
function incidenceOf(settings: Settings<Keywords4>): Mstm4Incidence {
  if (settings.get("random_orientation")) return { kind: "random" };
  const alpha = settings.get("incident_alpha_deg");
  if (settings.line("incident_beta_deg") > settings.line("incident_sin_beta")) {
    return { kind: "angle", alpha, beta: settings.get("incident_beta_deg") };
  }
  return {
    kind: "lateral",
    alpha,
    lateral: settings.get("incident_sin_beta"),
    upward: settings.get("incident_direction") === 1,
  };
}

/** α and β in degrees. */
function incidentAngles(
  incidence: Mstm4Incidence,
  medium: Complex,
  settings: Settings<Keywords4>,
): [number, number] | undefined {
  if (incidence.kind === "random") return undefined;
  if (incidence.kind === "angle") return [incidence.alpha, incidence.beta];
  const { alpha, lateral, upward } = incidence;
  if (lateral !== 0 && (medium.im !== 0 || Math.abs(lateral) > medium.re)) {
    throw new Refusal({
      code: "out-of-range",
      cause: `incident_sin_beta is m·sin β, and in this medium no real angle β gives ${lateral}.`,
      remedy: "Keep it within the medium's index, which must be real, or give incident_beta_deg.",
      location: settings.at("incident_sin_beta"),
    });
  }
  const beta = lateral === 0 ? 0 : (180 / Math.PI) * Math.asin(lateral / medium.re);
  return [alpha, upward ? beta : 180 - beta];
}

/** Lowers the runs of a deck of 4.0, in order. */
export class Lowering4 {
  private previous?: Mstm4Run;
  private maps = 0;
  private isMapNamed = true;

  constructor(private readonly context: DeckContext) {}

  lower(pass: Pass<Keywords4>): Lowered4 {
    const { settings } = pass;
    const { warn } = this.context;
    refuseUnsupported(settings);
    warnOfIdleKeywords(settings, warn);
    refuseConflicts(settings);
    const incidence = incidenceOf(settings);
    const layers = layersOf(settings);
    const listed = cluster4(pass, layers, incidentIndex(layers, incidence), this.context);
    const { mediumIndex, volumeRadius } = listed.target;
    const surroundings = surroundingsOf(layers, latticeOf(settings), incidence, listed.scatterers);
    const angles = incidentAngles(incidence, mediumIndex, settings);
    const focalPoint = times(settings.get("gaussian_beam_focal_point"), settings.get("length_scale_factor"));
    const near = this.nearField(pass, angles !== undefined);
    // A T-matrix is taken about the run's origin, and a lone sphere is cheapest there. Only a map shows the phase.
    const isMoved = !surroundings && (!angles || (listed.scatterers.length === 1 && !near));
    const beam = beamOf(settings, isMoved ? ORIGIN : focalPoint, listed, warn);
    const beamConstant = settings.get("gaussian_beam_constant");
    const outer = listed.scatterers.filter(({ container }) => container === undefined);
    const origin = beam ? focalPoint : centroid(outer.map(({ position }) => position));
    const cluster = isMoved ? recentred(listed, origin) : listed;
    const highest = Math.min(HIGHEST_CLUSTER_ORDER, settings.get("max_t_matrix_order"));
    const collectiveOrder =
      layers.boundaries.length > 0
        ? 0
        : clusterOrder(outer, {
            origin,
            wavenumber: mediumIndex,
            epsilon: settings.get("translation_epsilon"),
            highest,
          });
    const matrix = matrixLayout(settings);
    const tolerance =
      settings.get("t_matrix_convergence_epsilon") / efficiencyFactor(cluster.target, volumeRadius);
    const requests: Requests = angles
      ? {
          scattererPowers: true,
          farField: surroundings ? undefined : farFieldRequest(settings, matrix, angles),
          outgoingLight: surroundings && {
            // What goes into guided modes is printed in any case, and is what the half-spaces do not get.
            hemispheres: settings.get("calculate_up_down_scattering") || layers.boundaries.length > 1,
            directions: directionsOf(matrix, angles[0]),
          },
          nearField: near?.request,
        }
      : {
          grownTMatrix: { maxOrder: collectiveOrder, tolerance, watchScattering: false },
          randomOrientation: matrix !== undefined,
        };
    const run: Mstm4Run = {
      ...this.output(settings),
      layers,
      incidence,
      focalPoint,
      matrix,
      beamConstant,
      positionFile: positionFile4(pass),
      target: cluster.target,
      referenceRadius: beam
        ? Math.SQRT1_2 / beamConstant
        : (cellRadius(surroundings, angles) ?? volumeRadius),
      lengthScale: settings.get("length_scale_factor"),
      indexScale: settings.get("ref_index_scale_factor"),
      solver: {
        mieEpsilon: settings.get("mie_epsilon"),
        solutionEpsilon: settings.get("solution_epsilon"),
        maxIterations: settings.get("max_iterations"),
      },
      listSpheres: settings.get("print_sphere_data"),
      upAndDown: settings.get("calculate_up_down_scattering"),
      singleOrigin: settings.get("single_origin_expansion"),
      incidentFrame: usesOneOrigin(settings, "incident_frame"),
      normaliseS11:
        settings.get("normalize_s11") ||
        (angles !== undefined && (!settings.get("single_origin_expansion") || layers.boundaries.length > 0)),
      nearField: near?.map,
    };
    this.previous = run;
    const problem = runConfigOf({
      cluster,
      collectiveOrder,
      incidence: angles,
      beam,
      solver: run.solver,
      requests,
    });
    const config = { ...problem, surroundings };
    checkSurroundings(config, placesOf(settings), warn);
    return { run, config };
  }

  /** Another name starts another file, whose runs count from 1. */
  private output(settings: Settings<Keywords4>): { number: number; output: OutputName } {
    const name = requireName(settings.get("output_file"), "output_file", settings.at("output_file"));
    if (this.previous?.output.name === name)
      return { number: this.previous.number + 1, output: { name, mode: "continue" } };
    return { number: 1, output: { name, mode: settings.get("append_output_file") ? "append" : "replace" } };
  }

  /** A map is added to those before it, unless its file has been named since. */
  private nearField(
    { settings, named }: Pass<Keywords4>,
    isFixed: boolean,
  ): ReturnType<typeof boxMap> | undefined {
    const keyword = "near_field_output_file";
    this.isMapNamed ||= named.has(keyword);
    if (!isFixed || !settings.get("calculate_near_field")) return undefined;
    const name = requireName(settings.get(keyword), keyword, settings.at(keyword));
    const mode = this.isMapNamed ? "replace" : "continue";
    this.isMapNamed = false;
    return boxMap(settings, { name, mode }, ++this.maps);
  }
}
