import type { Material } from "../../config/material.js";
import type { Particle } from "../../config/particle.js";
import type { RunConfig } from "../../config/run-config.js";
import type { Shape } from "../../config/shape.js";
import { permittivityAt } from "../../materials/permittivity.js";
import { add, type Complex, div, ONE, scale, sub } from "../../math/complex.js";
import type { Hdf5Output } from "../hdf5/hdf5-output.js";

/** `shape` is one of the format's few names; any other body has a `description` in its place. */
interface Geometry {
  readonly labels: { readonly shape: string } | { readonly description: string };
  readonly lengths: Readonly<Record<string, number>>;
}

function geometryOf(shape: Shape): Geometry {
  const named = (name: string, lengths: Geometry["lengths"]): Geometry => ({
    labels: { shape: name },
    lengths,
  });
  const described = (description: string, lengths = {}): Geometry => ({ labels: { description }, lengths });
  switch (shape.kind) {
    case "spheroid":
      return named("spheroid", { radiusxy: shape.a, radiusz: shape.c });
    case "ellipsoid":
      return named("ellipsoid", { radiusx: shape.a, radiusy: shape.b, radiusz: shape.c });
    case "cylinder":
      return named("cylinder", { radius: shape.radius, height: shape.length });
    case "box":
      return named("rectangular_cuboid", { lengthx: shape.x, lengthy: shape.y, lengthz: shape.z });
    case "prism":
      return described(`regular prism of ${shape.sides} sides`, { side: shape.side, height: shape.length });
    case "chebyshev":
      return described(`Chebyshev particle, cosine series ${shape.coefficients.join(" ")}`, {
        radius: shape.radius,
      });
    case "mesh":
      return described(`mesh of ${shape.mesh.triangles.length / 3} triangles`);
  }
}

/** From the core outward. */
function bodiesOf(particle: Particle): (Geometry & { readonly material?: Material })[] {
  if (particle.kind === "imported")
    return [{ labels: { description: "known by its T-matrix" }, lengths: {} }];
  if (particle.kind === "shape")
    return particle.regions.map(({ material, shape }) => ({ material, ...geometryOf(shape) }));
  return particle.regions.map(({ material, radius }) => ({
    material,
    labels: { shape: "sphere" },
    lengths: { radius },
  }));
}

function writeMaterial(
  output: Hdf5Output,
  path: string,
  wavelengths: readonly number[],
  material?: Material,
): void {
  if (!material || material.kind === "perfect-conductor") {
    output.label(path, { name: material ? "perfect conductor" : "unknown" });
    return;
  }
  const put = (name: string, values: readonly Complex[]): void => {
    const [re, im] = (["re", "im"] as const).map((part) => Float64Array.from(values, (value) => value[part]));
    output.put(
      `${path}/${name}`,
      new Map([
        ["r", re],
        ["i", im],
      ]),
    );
  };
  if (material.kind === "chiral") {
    // Pasteur's form has the indices √(εμ) ± κ and the impedance √(μ/ε), which for us is 1/m.
    const { left, right } = material;
    put(
      "refractive_index",
      wavelengths.map(() => scale(add(left, right), 0.5)),
    );
    put(
      "relative_impedance",
      wavelengths.map(() => scale(add(div(ONE, left), div(ONE, right)), 0.5)),
    );
    put(
      "chirality",
      wavelengths.map(() => scale(sub(left, right), 0.5)),
    );
    return;
  }
  put(
    "relative_permittivity",
    wavelengths.map((wavelength) => permittivityAt(material, wavelength)),
  );
  output.put(`${path}/relative_permeability`, 1);
  output.label(path, { name: "name" in material ? material.name : material.kind });
}

/** A group for each region of each scatterer: /scatterer if there is only one, else /scatterer_0, /scatterer_1, … */
export function writeScatterers(output: Hdf5Output, { particles, scatterers, wavelengths }: RunConfig): void {
  const bodies = scatterers.flatMap((scatterer) =>
    bodiesOf(particles[scatterer.particle]).map((body) => ({ ...body, scatterer })),
  );
  for (const [index, { material, labels, lengths, scatterer }] of bodies.entries()) {
    const path = bodies.length === 1 ? "/scatterer" : `/scatterer_${index}`;
    writeMaterial(output, `${path}/material`, wavelengths, material);
    output.label(`${path}/geometry`, { ...labels, unit: "nm" });
    for (const [name, length] of Object.entries(lengths)) output.put(`${path}/geometry/${name}`, length);
    output.put(`${path}/geometry/position`, Float64Array.from(scatterer.position));
    if (scatterer.orientation)
      output.put(`${path}/geometry/euler_angles`, Float64Array.from(scatterer.orientation), { unit: "rad" });
  }
}
