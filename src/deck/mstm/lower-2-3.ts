import { Refusal } from "../../config/diagnostic.js";
import type { GrowthLimits } from "../../config/efficiencies.js";
import type { FixedOrientation, Mstm23Run, OutputName } from "../../config/mstm-layout.js";
import type { Requests, RunConfig } from "../../config/run-config.js";
import { ORIGIN } from "../../math/geometry.js";
import { efficiencyFactor } from "../../writers/mstm/efficiencies.js";
import { angleGrid, incidentDirections } from "./angles-2-3.js";
import type { Cluster } from "./cluster.js";
import { Clusters23, mediumLocation23, recipe23 } from "./cluster-2-3.js";
import type { Keywords23 } from "./keywords-2-3.js";
import { clusterOrder, HIGHEST_CLUSTER_ORDER } from "./orders.js";
import type { Pass } from "./passes.js";
import { planeMap } from "./plane-map.js";
import {
  beamOf,
  type DeckContext,
  requireName,
  runConfigOf,
  unsupported,
  warnOfRandomMap,
  withinReach,
} from "./problem.js";
import type { Settings } from "./settings.js";
import { readCoefficients } from "./stored-coefficients.js";
import { readClusterTMatrix } from "./stored-t-matrix.js";
import { hasPairBeyond } from "./widest-pair.js";

export interface Lowered23 {
  readonly run: Mstm23Run;
  readonly config: RunConfig;
}

/** A run before its orientation is settled; `config` requests nothing yet. */
interface Draft {
  readonly pass: Pass<Keywords23>;
  readonly cluster: Cluster;
  readonly run: Omit<Mstm23Run, "orientation">;
  readonly config: RunConfig;
}

type FileKeyword = "output_file" | "scattering_coefficient_file" | "near_field_output_file" | "t_matrix_file";

function refuseUndocumented(settings: Settings<Keywords23>): void {
  for (const name of ["excited_sphere", "infinite_medium"] as const) {
    if (settings.get(name) === 0) continue;
    throw unsupported(
      `${name} is not supported with a value other than 0.`,
      "Set it to 0, or remove it.",
      settings.at(name),
    );
  }
}

function nameOf(settings: Settings<Keywords23>, keyword: FileKeyword): string {
  return requireName(settings.get(keyword), keyword, settings.at(keyword));
}

/** A later run adds to a file unless it names it again. */
function outputName({ settings, named }: Pass<Keywords23>, keyword: FileKeyword, number: number): OutputName {
  return {
    name: nameOf(settings, keyword),
    mode: number === 1 || named.has(keyword) ? "replace" : "continue",
  };
}

/** What a stored solution depends on. */
function problemKey(
  { scatterers, particles, host, incidences, beam }: RunConfig,
  withIncidence: boolean,
): string {
  const placed = scatterers.map(({ position, order, particle }) => [position, order, particle]);
  return JSON.stringify([placed, particles, host, withIncidence && [incidences, beam]]);
}

/** Lowers the runs of a deck of 2.2 or 3.0, in order. */
export class Lowering23 {
  private readonly clusters: Clusters23;
  /** By file name: the run whose solution a later run would find there. */
  private readonly tMatrixFiles = new Map<string, RunConfig>();
  private readonly coefficientFiles = new Map<string, RunConfig>();

  constructor(
    private readonly version: 2 | 3,
    private readonly context: DeckContext,
  ) {
    this.clusters = new Clusters23(version, context, (file) => this.tMatrixFiles.has(file));
  }

  lower(pass: Pass<Keywords23>, number: number): Lowered23 {
    refuseUndocumented(pass.settings);
    const isRandom = pass.settings.get("fixed_or_random_orientation") === 1 && !pass.inLoop;
    const draft = this.draft(pass, number, isRandom);
    const { run, config } = isRandom ? this.random(draft) : this.fixed(draft);
    return {
      run,
      config: withinReach(config, mediumLocation23(pass.settings), this.context.warn),
    };
  }

  private draft(pass: Pass<Keywords23>, number: number, isRandom: boolean): Draft {
    const { version, context } = this;
    const { settings } = pass;
    const recipe = recipe23(settings);
    const cluster = this.clusters.of(pass, recipe);
    const { target, scatterers } = cluster;
    const beam = beamOf(settings, ORIGIN, cluster, context.warn);
    const beamConstant = settings.get("gaussian_beam_constant");
    const solver = {
      mieEpsilon: recipe.mieEpsilon,
      solutionEpsilon: settings.get("solution_epsilon"),
      maxIterations: settings.get("max_number_iterations"),
    };
    const distance = settings.get("near_field_distance");
    const hasFarPairs =
      version === 3 ||
      hasPairBeyond(
        scatterers.map(({ position }) => position),
        distance,
      );
    const output = outputName(pass, "output_file", number);
    const run: Draft["run"] = {
      number,
      target,
      solver,
      beamConstant,
      output: settings.get("append_output_file") === 1 ? { ...output, mode: "append" } : output,
      positionFile: settings
        .get("sphere_position_file")
        .replace(/^(at_bottom)?$/, version === 2 ? "at_bottom" : ""),
      referenceRadius: version === 3 && beam && !isRandom ? 1 / beamConstant : target.volumeRadius,
      lengthScale: recipe.lengthScale,
      indexScale: recipe.indexScale,
      chiralScale: recipe.chiralScale,
      eulerAngles: recipe.eulerAngles,
      focalPoint: recipe.origin,
      listSpheres: settings.get("write_sphere_data") === 1,
      comments: pass.comments,
      farTranslation: hasFarPairs
        ? { distance, iterations: settings.get("iterations_per_correction") }
        : undefined,
      angles: angleGrid(
        settings,
        isRandom || settings.get("azimuth_average_scattering_matrix") === 1,
        context,
      ),
      normalise: settings.get("normalize_scattering_matrix") === 1,
    };
    const collectiveOrder = clusterOrder(scatterers, {
      origin: ORIGIN,
      wavenumber: target.mediumIndex,
      epsilon: settings.get("translation_epsilon"),
      highest: HIGHEST_CLUSTER_ORDER,
    });
    const incidence = isRandom
      ? undefined
      : ([settings.get("incident_azimuth_angle_deg"), settings.get("incident_polar_angle_deg")] as const);
    return {
      pass,
      cluster,
      run,
      config: runConfigOf({ cluster, collectiveOrder, incidence, beam, solver, requests: {} }),
    };
  }

  /** A file that an earlier run of the deck writes is not there yet, so that run's problem is solved again. */
  private earlierRun(
    keyword: "t_matrix_file" | "scattering_coefficient_file",
    { pass, config }: Draft,
  ): RunConfig | undefined {
    const isFixed = keyword === "scattering_coefficient_file";
    const name = nameOf(pass.settings, keyword);
    const earlier = (isFixed ? this.coefficientFiles : this.tMatrixFiles).get(name);
    if (!earlier || problemKey(earlier, isFixed) === problemKey(config, isFixed)) return earlier;
    throw new Refusal({
      code: "conflicting-keywords",
      cause: `This run reads ${name}, which an earlier run writes for other spheres${isFixed ? " or another incident wave" : ""}.`,
      remedy: "Let this run calculate its own solution.",
      location: pass.settings.at(isFixed ? "calculate_scattering_coefficients" : "calculate_t_matrix"),
    });
  }

  private storedTMatrix(draft: Draft, name: string): Requests["grownTMatrix"] {
    const { pass, cluster } = draft;
    const earlier = this.earlierRun("t_matrix_file", draft);
    if (earlier) return earlier.requests.grownTMatrix;
    const location = pass.settings.at("t_matrix_file", "calculate_t_matrix");
    if (cluster.host.kind === "chiral") {
      throw unsupported(
        "A T-matrix file cannot be read back in an optically active medium.",
        "Set calculate_t_matrix to 1.",
        location,
      );
    }
    return readClusterTMatrix(this.context.files.readText(name, location), this.version, cluster);
  }

  private random(draft: Draft): Lowered23 {
    const {
      pass: { settings },
      cluster: { target },
    } = draft;
    if (settings.get("calculate_near_field") === 1)
      warnOfRandomMap(settings.at("calculate_near_field"), this.context.warn);
    const tMatrixFile = nameOf(settings, "t_matrix_file");
    const isRead = settings.get("calculate_t_matrix") === 0;
    const convergenceEpsilon = settings.get("t_matrix_convergence_epsilon");
    const limits: GrowthLimits = {
      maxOrder: draft.config.collectiveOrder,
      tolerance: convergenceEpsilon / efficiencyFactor(target, target.volumeRadius),
      watchScattering: true,
    };
    const config = {
      ...draft.config,
      requests: {
        grownTMatrix: isRead ? this.storedTMatrix(draft, tMatrixFile) : limits,
        randomOrientation: true,
      },
    };
    if (!isRead) this.tMatrixFiles.set(tMatrixFile, config);
    return {
      config,
      run: { ...draft.run, orientation: { kind: "random", tMatrixFile, isRead, convergenceEpsilon } },
    };
  }

  private fixed(draft: Draft): Lowered23 {
    const { pass, cluster } = draft;
    const { settings } = pass;
    const { number, angles } = draft.run;
    const [alpha, beta] = [
      settings.get("incident_azimuth_angle_deg"),
      settings.get("incident_polar_angle_deg"),
    ];
    const azimuthAverage = settings.get("azimuth_average_scattering_matrix") === 1;
    const isRead = settings.get("calculate_scattering_coefficients") === 0;
    const isStored = !isRead && settings.get("scattering_coefficient_file") !== "";
    const near =
      settings.get("calculate_near_field") === 1
        ? planeMap(settings, cluster, outputName(pass, "near_field_output_file", number))
        : undefined;
    const orientation: FixedOrientation = {
      kind: "fixed",
      alpha,
      beta,
      azimuthAverage,
      translationEpsilon: settings.get("translation_epsilon"),
      coefficientFile: isStored ? outputName(pass, "scattering_coefficient_file", number) : undefined,
      nearField: near?.map,
    };
    // The azimuth average also gives the asymmetry parameter and the scale of the matrix.
    const requests: Requests = {
      scattererPowers: true,
      farField: {
        frame: "incident",
        directions: incidentDirections(angles, alpha, beta),
        azimuthAverage: true,
      },
      coefficients: isStored,
      nearField: near?.request,
    };
    const lowered = { config: { ...draft.config, requests }, run: { ...draft.run, orientation } };
    const { coefficientFile } = orientation;
    if (
      coefficientFile &&
      (coefficientFile.mode === "replace" || !this.coefficientFiles.has(coefficientFile.name))
    ) {
      this.coefficientFiles.set(coefficientFile.name, lowered.config);
    }
    return isRead ? this.withStoredCoefficients(draft, lowered, orientation) : lowered;
  }

  private withStoredCoefficients(
    draft: Draft,
    { run, config }: Lowered23,
    orientation: FixedOrientation,
  ): Lowered23 {
    const { settings } = draft.pass;
    const name = nameOf(settings, "scattering_coefficient_file");
    if (this.earlierRun("scattering_coefficient_file", draft)) {
      return { config, run: { ...run, orientation: { ...orientation, coefficientSource: { name } } } };
    }
    const source = this.context.files.readText(
      name,
      settings.at("scattering_coefficient_file", "calculate_scattering_coefficients"),
    );
    const { coefficients, powers } = readCoefficients(
      source,
      { version: this.version, run, config },
      draft.cluster,
    );
    return {
      config: {
        ...config,
        knownCoefficients: coefficients,
        requests: { ...config.requests, scattererPowers: false },
      },
      run: { ...run, orientation: { ...orientation, coefficientSource: { name, powers } } },
    };
  }
}
