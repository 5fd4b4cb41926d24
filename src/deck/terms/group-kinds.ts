import { times, type Vector3 } from "../../math/geometry.js";
import {
  CONTAINER_SHAPES,
  type Container,
  ROUND_AXES,
  sphereVolume,
  volumeOf,
} from "../generators/container.js";
import { growAggregate } from "../generators/fractal.js";
import { LARGEST_SIGMA, logNormalRadii, packSpheres } from "../generators/packing.js";
import { packedCentres } from "../generators/packing-refusal.js";
import { cubeRoot } from "../generators/portable-math.js";
import type { RandomNumbers } from "../generators/random-numbers.js";
import { type Definition, type DefinitionKind, type NumberRule, POSITIVE } from "./definition.js";

/** What a row asks for, whatever its kind. */
export interface GroupRequest {
  readonly row: Definition;
  readonly count: number;
  /** Of a particle's circumscribing sphere. */
  readonly radius: number;
  /** The least distance between two of those spheres. */
  readonly gap: number;
}

export interface Group {
  readonly centres: readonly Vector3[];
  /** The factor on the size of each particle, if they differ. */
  readonly scales?: Float64Array;
}

export interface GroupKind extends DefinitionKind {
  readonly generate: (request: GroupRequest, random: RandomNumbers) => Group;
}

export const within = (low: number, high: number): NumberRule => ({
  test: (value) => value >= low && value <= high,
  wanted: `from ${low} to ${high}`,
});

export const optionalNumber = (
  row: Definition,
  option: string,
  rule: NumberRule,
  fallback: number,
): number => (row.has(option) ? row.number(option, rule) : fallback);

const FRACTION = within(1e-12, 1);
const ASPECT = within(1e-6, 1e6);
const PERIODIC_AXES = ["x", "y", "z", "xy", "xz", "yz", "xyz"];

function containerOf(row: Definition, volume: number): Container {
  const refuse = (option: string, cause: string, remedy: string): never => {
    throw row.refusal({ code: "bad-value", cause, remedy }, row.location(option));
  };
  const shape = row.has("container") ? row.choice("container", CONTAINER_SHAPES) : "ball";
  const axes = row.has("periodic") ? row.choice("periodic", PERIODIC_AXES) : "";
  const periodic = [..."xyz"].map((axis) => axes.includes(axis));
  if (periodic.slice(0, ROUND_AXES[shape]).includes(true))
    refuse("periodic", `The round wall of a ${shape} cannot be periodic.`, "Write container=box.");
  const [flattened] = ["aspect", "height"].filter((option) => row.has(option));
  if (flattened && shape === "ball")
    refuse(flattened, `A ball has no ${flattened}=.`, "Write container=box or container=cylinder.");
  if (row.has("aspect") && row.has("height"))
    refuse("height", "aspect= and height= both set the container's height.", "Remove one of the two.");
  const unitVolume = volumeOf({ shape, half: [1, 1, 1] });
  if (row.has("height")) {
    const z = row.number("height", POSITIVE) / 2;
    const x = Math.sqrt(volume / (unitVolume * z));
    return { shape, periodic, half: [x, x, z] };
  }
  const aspect = optionalNumber(row, "aspect", ASPECT, 1);
  const x = cubeRoot(volume / (unitVolume * aspect));
  return { shape, periodic, half: [x, x, x * aspect] };
}

function packing({ row, count, radius, gap }: GroupRequest, random: RandomNumbers): Group {
  const fraction = row.number("fraction", FRACTION);
  const scales = logNormalRadii(count, 1, optionalNumber(row, "sigma", within(0, LARGEST_SIGMA), 0), random);
  const volume = scales.reduce((sum, scale) => sum + sphereVolume(scale * radius), 0) / fraction;
  const padded = scales.map((scale) => scale * radius + gap / 2);
  const packed = packSpheres(containerOf(row, volume), padded, random);
  return { centres: packedCentres(packed, { count, fraction, location: row.location("fraction") }), scales };
}

function fractal({ row, count, radius, gap }: GroupRequest, random: RandomNumbers): Group {
  const law = {
    dimension: row.number("dimension", within(1, 3)),
    prefactor: row.number("prefactor", within(0.01, 100)),
  };
  const aggregate = growAggregate(count, law, random);
  if (aggregate.kind === "grown")
    return { centres: aggregate.centres.map((centre) => times(centre, radius + gap / 2)) };
  const isLoose = aggregate.prefactor > law.prefactor;
  throw row.refusal(
    {
      code: "unreachable-cluster",
      cause: `At dimension ${law.dimension}, a cluster of ${aggregate.count} touching spheres came no nearer to the prefactor ${law.prefactor} than ${aggregate.prefactor.toPrecision(3)}.`,
      remedy: `${isLoose ? "Raise" : "Lower"} the prefactor or the dimension.`,
    },
    row.location("prefactor"),
  );
}

const COMMON = "[seed=1] [centre=x,y,z] [gap=0] [orientation=random]";

export const GROUP_KINDS: Readonly<Record<string, GroupKind>> = {
  packing: {
    usage: `count=N radius=R fraction=f [sigma=0] [container=ball] [aspect=1 or height=H] [periodic=xyz] ${COMMON}, after the material`,
    generate: packing,
  },
  fractal: {
    usage: `count=N radius=R dimension=D prefactor=k ${COMMON}, after the material`,
    generate: fractal,
  },
};
