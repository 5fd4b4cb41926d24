import type { Material } from "../config/material.js";
import type { Particle, Scatterer } from "../config/particle.js";
import type { RunConfig } from "../config/run-config.js";
import { ORIGIN, type Vector3 } from "../math/geometry.js";
import type { Given } from "./given.js";
import type { ShapeSpec } from "./spec.js";
import type { SpecMaterials } from "./spec-materials.js";

/** The sizes of each shape, and from them the radius of its circumscribing sphere. */
const SHAPES: Readonly<
  Record<ShapeSpec["kind"], readonly [keys: string[], reach: (...sizes: number[]) => number]>
> = {
  sphere: [["radius"], Math.max],
  spheroid: [["a", "c"], Math.max],
  cylinder: [["radius", "length"], (radius, length) => Math.hypot(radius, length / 2)],
  ellipsoid: [["a", "b", "c"], Math.max],
  box: [["x", "y", "z"], (x, y, z) => Math.hypot(x, y, z) / 2],
};

interface Region {
  readonly shape: ShapeSpec;
  readonly sizes: readonly number[];
  readonly material: Material;
}

export function tripleOf(given: Given, ...names: [string, string, string]): Vector3 {
  const [first, second, third] = given.numbers(...names);
  return [first, second, third];
}

function readRegion(given: Record<"shape" | "material", Given>, materials: SpecMaterials): Region {
  const kind = (given.shape.value as Partial<ShapeSpec> | undefined)?.kind;
  if (kind === undefined || !Object.hasOwn(SHAPES, kind))
    throw given.shape.wrong(`an object whose kind is one of ${Object.keys(SHAPES).join(", ")}`);
  const [keys] = SHAPES[kind];
  const fields = given.shape.fields("kind", ...keys);
  const sizes = keys.map((key) => fields[key].positive());
  return { shape: given.shape.value as ShapeSpec, sizes, material: materials.of(given.material) };
}

function particleOf(regions: readonly Region[]): Particle {
  if (regions[0].shape.kind === "sphere")
    return {
      kind: "sphere",
      regions: regions.map(({ material, sizes: [radius] }) => ({ material, radius })),
    };
  return {
    kind: "shape",
    regions: regions.flatMap(({ material, shape }) => (shape.kind === "sphere" ? [] : [{ material, shape }])),
  };
}

/** Equal scatterers share one particle, and so one T-matrix. */
export function readCluster(
  list: Given,
  order: number,
  materials: SpecMaterials,
): Pick<RunConfig, "particles" | "scatterers"> {
  const particles: Particle[] = [];
  const indices = new Map<string, number>();
  const numbers = new Map<Material, number>();
  const numberOf = (material: Material): number | undefined =>
    numbers.get(material) ?? numbers.set(material, numbers.size).get(material);
  const scatterers = list.items().map((item): Scatterer => {
    const given = item.fields("shape", "material", "cores", "position", "orientation");
    const cores = given.cores.optional((all) => all.items(0).map((core) => core.fields("shape", "material")));
    const regions = [...(cores ?? []), given].map((region) => readRegion(region, materials));
    const { shape, sizes } = regions[regions.length - 1];
    const isNested = regions
      .slice(1)
      .every(
        (outer, at) =>
          outer.shape.kind === regions[at].shape.kind &&
          outer.sizes.every((size, axis) => size >= regions[at].sizes[axis]),
      );
    if (!isNested) {
      const remedy = "List shapes of the scatterer's own kind, from the innermost outward.";
      throw given.cores.refusal("do not each lie within the next", remedy, "core-outside-coat");
    }
    const key = regions
      .map((region) => `${shape.kind} ${region.sizes} ${numberOf(region.material)}`)
      .join(";");
    const particle = indices.get(key) ?? particles.push(particleOf(regions)) - 1;
    indices.set(key, particle);
    return {
      particle,
      position: given.position.optional((one) => tripleOf(one, "x", "y", "z")) ?? ORIGIN,
      radius: SHAPES[shape.kind][1](...sizes),
      order,
      orientation: given.orientation.optional((one) => tripleOf(one, "α", "β", "γ")),
      location: { file: item.path },
    };
  });
  return { particles, scatterers };
}
