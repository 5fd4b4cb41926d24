import type { Warn } from "../../config/diagnostic.js";
import type { Material, TabulatedMaterial } from "../../config/material.js";
import type { ImportedParticle } from "../../config/particle.js";
import type { TMatrix } from "../../config/t-matrix.js";
import {
  effectivePermittivity,
  type Polarisabilities,
  polarisability,
} from "../../materials/effective-medium.js";
import { permittivityAt } from "../../materials/permittivity.js";
import { abs, add, type Complex, entryAt, mul, scale, sqrt, ZERO } from "../../math/complex.js";
import { MieSphere } from "../../particles/mie/sphere.js";
import { mediumOf } from "../../waves/medium.js";
import { ELECTRIC, MAGNETIC, modeIndex } from "../../waves/modes.js";
import { sphericalBlock } from "../../waves/t-matrix-edits.js";
import { type Definition, type NumberRule, POSITIVE } from "./definition.js";
import { layeredSphere } from "./layered-sphere.js";
import type { MaterialCatalogue, MaterialKind } from "./material-catalogue.js";
import type { NumberedList } from "./numbered-list.js";

/** What an effective medium may draw on, besides other materials. */
export interface Surroundings {
  readonly host: Material;
  readonly wavelengths: readonly number[];
  readonly tMatrixFiles: NumberedList<ImportedParticle>;
  readonly warn: Warn;
}

interface Dipoles {
  /** At the deck's wavelength number `index`. */
  readonly at: (index: number) => Polarisabilities;
  /** Of one particle, if known. */
  readonly volume?: number;
}

/** The densest packing of equal spheres, π/√18. */
const DENSEST_PACKING = 0.7405;
/** Above this size parameter a sphere's higher multipoles matter. */
const LARGEST_DIPOLE = 1;
/** Above this one its dipoles are a small part of its response. */
const HOPELESS_SIZE = 10;

const FRACTION: NumberRule = {
  test: (value) => value > 0 && value <= DENSEST_PACKING,
  wanted: "above 0 and at most 0.74",
};

/** The dipole entry of one type, averaged over orientations: the mean of the three on the diagonal. */
function meanDipoleEntry(t: TMatrix, type: number): Complex {
  if (t.structure === "spherical") return sphericalBlock(t, 1)[3 * type];
  const entries = [-1, 0, 1].map((m) => {
    const matrix = t.structure === "dense" ? t.matrix : t.blocks[Math.abs(m)];
    const place = t.structure === "dense" ? modeIndex(type, 1, m, t.order) : type * t.order;
    return matrix ? entryAt(matrix.data, place * (matrix.stride + 1)) : ZERO;
  });
  return scale(entries.reduce(add), 1 / 3);
}

function dipolesOf(t: TMatrix, wavenumber: Complex): Polarisabilities {
  const [electric, magnetic] = [ELECTRIC, MAGNETIC].map((type) =>
    polarisability(meanDipoleEntry(t, type), wavenumber),
  );
  return { electric, magnetic };
}

const wavenumberIn = (material: Material, wavelength: number): Complex =>
  scale(sqrt(permittivityAt(material, wavelength)), (2 * Math.PI) / wavelength);

function refuseOptions(row: Definition, options: readonly string[], particle: string): void {
  const stray = options.find((option) => row.has(option));
  if (stray === undefined) return;
  throw row.refusal(
    { code: "unknown-option", cause: `${stray}= does not apply to ${particle}.` },
    row.location(stray),
  );
}

function readSpheres(
  row: Definition,
  materials: MaterialCatalogue,
  matrix: Material,
  around: Surroundings,
): Dipoles {
  refuseOptions(row, ["electric", "magnetic"], "a sphere");
  const { wavelengths, warn } = around;
  const { names, location } = row.subject();
  const radii = names.map((_, index) => row.number("radius", POSITIVE, index, names.length));
  if (radii.some((radius, index) => radius <= radii[index - 1])) {
    const remedy = "Give a radius for each material, from the core outward.";
    throw row.refusal(
      { code: "core-outside-coat", cause: "The radii do not increase.", remedy },
      row.location("radius"),
    );
  }
  const layers = names.map((name) => materials.named(name, location));
  const sphere = layeredSphere(layers, radii, { host: matrix, wavelengths }, location);
  const radius = radii[radii.length - 1];
  const size = wavelengths.reduce(
    (most, wavelength) => Math.max(most, abs(wavenumberIn(matrix, wavelength)) * radius),
    0,
  );
  const cause = `The spheres have a size parameter of ${Number(size.toPrecision(3))}, but only their dipoles are counted.`;
  const finding = {
    code: "beyond-dipoles",
    cause,
    remedy: "Use smaller spheres, or list them as scatterers.",
    location,
  };
  if (size > HOPELESS_SIZE) throw row.refusal(finding, location);
  if (size > LARGEST_DIPOLE) warn(finding);
  const at = (index: number): Polarisabilities => {
    const wavelength = wavelengths[index];
    const medium = mediumOf(wavelength, sqrt(permittivityAt(matrix, wavelength)));
    return dipolesOf(new MieSphere(sphere, wavelength, medium, 1).tMatrix(), medium.left);
  };
  return { at, volume: (4 / 3) * Math.PI * radius ** 3 };
}

function readDipoles(
  row: Definition,
  materials: MaterialCatalogue,
  matrix: Material,
  around: Surroundings,
): Dipoles {
  if (!row.hasSubject) {
    refuseOptions(row, ["radius", "fraction"], "bare polarisabilities");
    const magnetic = row.has("magnetic") ? row.complex("magnetic") : ZERO;
    const electric = row.has("electric") || !row.has("magnetic") ? row.complex("electric") : ZERO;
    return { at: () => ({ electric, magnetic }) };
  }
  const { names, location } = row.subject();
  const file = around.tMatrixFiles.numberIn(names.join("@"));
  if (file === undefined) return readSpheres(row, materials, matrix, around);
  refuseOptions(row, ["radius", "fraction", "electric", "magnetic", "matrix"], "a T-matrix file");
  const { tMatrices } = around.tMatrixFiles.entry(file, location);
  return { at: (index) => dipolesOf(tMatrices[index], wavenumberIn(matrix, around.wavelengths[index])) };
}

function readDensity(row: Definition, volume?: number): number {
  if (volume !== undefined && !row.has("density")) return row.number("fraction", FRACTION) / volume;
  refuseOptions(row, ["fraction"], "a row that has density=");
  const density = row.number("density", POSITIVE);
  if (density * (volume ?? 0) <= DENSEST_PACKING) return density;
  const cause = `At ${density} in each nm³ the spheres would be closer than they can be packed.`;
  const remedy = "Give the density per nm³, or use fraction=.";
  throw row.refusal({ code: "bad-value", cause, remedy }, row.location("density"));
}

function readEffective(
  row: Definition,
  materials: MaterialCatalogue,
  around: Surroundings,
): TabulatedMaterial {
  const matrix = row.has("matrix")
    ? materials.ordinary(row.text("matrix"), row.location("matrix"), "the matrix of an effective medium")
    : around.host;
  if (matrix.kind === "chiral") {
    const cause = "The matrix of an effective medium cannot be the optically active host.";
    throw row.refusal({ code: "unsupported-material", cause, remedy: "Name another with matrix=." });
  }
  const dipoles = readDipoles(row, materials, matrix, around);
  const density = readDensity(row, dipoles.volume);
  const rows = [...new Map(around.wavelengths.map((wavelength, index) => [wavelength, index]))].sort(
    ([a], [b]) => a - b,
  );
  const permittivities = rows.flatMap(([wavelength, index]) => {
    const { re, im } = mul(
      permittivityAt(matrix, wavelength),
      effectivePermittivity(dipoles.at(index), density),
    );
    return [re, im];
  });
  return {
    kind: "table",
    name: "of an effective medium",
    wavelengths: Float64Array.from(rows, ([wavelength]) => wavelength),
    permittivities: Float64Array.from(permittivities),
    location: row.location(),
  };
}

/** The `effective` row of Materials, which becomes a table. With no surroundings it is being read as the host. */
export function effectiveMedium(around?: Surroundings): MaterialKind {
  return {
    usage:
      "MATERIAL radius=…, or TFi, or electric=… magnetic=…; then density=… or fraction=…, and [matrix=…]",
    read: (row, materials) => {
      if (around) return readEffective(row, materials, around);
      const cause = "An effective medium cannot be the host.";
      throw row.refusal({ code: "unsupported-material", cause, remedy: "Give Medium a real permittivity." });
    },
  };
}
