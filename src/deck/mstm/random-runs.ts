import { Refusal } from "../../config/diagnostic.js";
import type { Mstm4Run } from "../../config/mstm-layout.js";
import { RandomNumbers } from "../generators/random-numbers.js";
import { averaged, spreadIncidences } from "./averages-4.js";
import { cluster4 } from "./cluster-4.js";
import type { Keywords4 } from "./keywords-4.js";
import { type Lowered4, Lowering4 } from "./lower-4.js";
import type { Pass } from "./passes.js";
import { type DeckContext, requireName, unsupported } from "./problem.js";
import { randomTargets } from "./random-target.js";
import type { Settings } from "./settings.js";
import type { SphereRow } from "./sphere-rows.js";

/** Each average, and the keyword that counts its samples. */
const COUNTS = {
  configuration_average: "number_configurations",
  incidence_average: "number_incident_directions",
} as const;

type Average = keyof typeof COUNTS;

const NOT_AVERAGED = [
  "random_orientation",
  "calculate_near_field",
  "number_plane_boundaries",
  "periodic_lattice",
] as const;

/** An average over incidences refers to the incident direction, and is also one over azimuth. */
const INCIDENCE_AVERAGE_SETTINGS = {
  incident_frame: true,
  azimuthal_average: true,
  single_origin_expansion: true,
  scattering_map_model: 0,
};

/** The stream of the incidences; those of the configurations count from 0. */
const INCIDENCE_STREAM = -1;

function averageOf(settings: Settings<Keywords4>): Average | undefined {
  const [average, ...others] = (Object.keys(COUNTS) as Average[]).filter((name) => settings.get(name));
  if (!average) return undefined;
  const conflict = [...others, ...NOT_AVERAGED].find((name) => settings.get(name));
  if (conflict) {
    const cause = `${average} is not supported together with ${conflict}.`;
    throw unsupported(cause, "Switch one of the two off.", settings.at(average, conflict));
  }
  const needs = average === "configuration_average" ? (["random_configuration"] as const) : [];
  const missing = [...needs, COUNTS[average]].find((name) => !settings.get(name));
  if (!missing) return average;
  throw new Refusal({
    code: "missing-value",
    cause: `${average} has nothing to average over without ${missing}.`,
    remedy: `Set ${missing} to ${missing === "random_configuration" ? "t" : "1 or more"}.`,
    location: settings.at(average, missing),
  });
}

/** An average over incidences always writes its random target, as MSTM does. */
function generatedFile(settings: Settings<Keywords4>, spheres?: readonly SphereRow[]): Mstm4Run["generated"] {
  const keyword = "random_configuration_output_file";
  if (!spheres || !(settings.get("print_random_configuration") || settings.get("incidence_average")))
    return undefined;
  return {
    file: { name: requireName(settings.get(keyword), keyword, settings.at(keyword)), mode: "replace" },
    spheres,
  };
}

/** Lowers the runs of a deck of 4.0, in order, with their random targets and averages. */
export class RandomLowering4 {
  private readonly plain: Lowering4;
  private seed?: number;
  /** The runs with random numbers since the seed was set. Each has streams of its own. */
  private draws = 0;

  constructor(private readonly context: DeckContext) {
    this.plain = new Lowering4(context);
  }

  lower(given: Pass<Keywords4>): Lowered4 {
    const average = averageOf(given.settings);
    const pass =
      average === "incidence_average" ? { ...given, settings: inIncidentFrame(given.settings) } : given;
    const { settings } = pass;
    const isRandom = settings.get("random_configuration");
    const stream = this.nextStreams(pass, isRandom || average !== undefined);
    const count = average === "configuration_average" ? settings.get("number_configurations") : 1;
    const targets = isRandom
      ? randomTargets(
          settings,
          Array.from({ length: count }, (_, at) => stream(at)),
        )
      : [];
    const passes = isRandom ? targets.map((generated) => ({ ...pass, generated })) : [pass];
    const { run, config } = this.plain.lower(passes[0]);
    const listSpheres = run.listSpheres && !this.hidesSpheres(settings, count);
    const first = { config, run: { ...run, listSpheres, generated: generatedFile(settings, targets.at(0)) } };
    if (!average) return first;
    const clusters = passes.map((each) => cluster4(each, run.layers, run.target.mediumIndex, this.context));
    const incidences =
      average === "incidence_average"
        ? spreadIncidences(settings.get("number_incident_directions"), stream(INCIDENCE_STREAM))
        : undefined;
    return averaged(first, settings, clusters, incidences);
  }

  /** Naming the seed starts its streams afresh, and `frozen_configuration` takes those of the run before. */
  private nextStreams(
    { settings, named }: Pass<Keywords4>,
    isUsed: boolean,
  ): (stream: number) => RandomNumbers {
    const seed = settings.get("random_seed");
    if (seed !== this.seed || named.has("random_seed")) [this.seed, this.draws] = [seed, 0];
    if (isUsed && (this.draws === 0 || !settings.get("frozen_configuration"))) this.draws++;
    const { draws } = this;
    return (stream) => new RandomNumbers(seed, draws, stream);
  }

  private hidesSpheres(settings: Settings<Keywords4>, configurations: number): boolean {
    if (configurations === 1 || settings.get("psd_sigma") === 0) return false;
    this.context.warn({
      code: "idle-keyword",
      cause:
        "The tables of single spheres are left out, as a sphere has another radius in each configuration.",
      remedy: "Set print_sphere_data to f.",
      location: settings.at("print_sphere_data", "configuration_average"),
    });
    return true;
  }
}

function inIncidentFrame(settings: Settings<Keywords4>): Settings<Keywords4> {
  const line = settings.line("incidence_average");
  return settings.with(
    Object.entries(INCIDENCE_AVERAGE_SETTINGS).map(([name, value]) => ({ name, value, line })),
  );
}
