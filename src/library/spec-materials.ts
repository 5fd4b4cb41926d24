import { Refusal, type Warn } from "../config/diagnostic.js";
import { BUILT_IN_MATERIALS, type Material, type OrdinaryMaterial } from "../config/material.js";
import type { TableOptions } from "../deck/dielectric-columns.js";
import { readMaterialFile } from "../deck/dielectric-table.js";
import { InputFiles } from "../deck/input-files.js";
import { checkMaterial } from "../deck/material-checks.js";
import { withoutFaintLoss } from "../deck/terms/host.js";
import { SPECTRAL_UNITS, type Unit, unitNamed } from "../deck/units.js";
import { refractiveIndices } from "../materials/permittivity.js";
import { type Complex, complex, mul } from "../math/complex.js";
import type { Given } from "./given.js";

function complexOf(given: Given): Complex {
  if (typeof given.value === "number") return complex(given.number());
  const [re, im] = given.numbers("Re", "Im");
  return complex(re, im);
}

function unitOf(given: Given): Unit {
  const unit = unitNamed(given.text());
  if (unit && SPECTRAL_UNITS.includes(unit.name)) return unit;
  throw given.wrong(`one of ${SPECTRAL_UNITS.join(", ")}`);
}

/** The materials of a hand-built problem. Each is read and checked once. */
export class SpecMaterials {
  private readonly files = new InputFiles(".");
  private readonly known = new Map<string, OrdinaryMaterial>();

  constructor(
    private readonly wavelengths: readonly number[],
    private readonly warn: Warn,
  ) {}

  /** Equal specs give one object. */
  of(given: Given): OrdinaryMaterial {
    const [key, read] = this.reader(given);
    const known = this.known.get(key);
    if (known) return known;
    const material = read();
    checkMaterial(material, key, { file: given.path }, this.wavelengths, this.warn);
    this.known.set(key, material);
    return material;
  }

  host(given: Given): Material {
    const host = withoutFaintLoss(this.of(given), this.wavelengths, undefined, this.warn);
    const opaque = this.wavelengths.find((wavelength) => refractiveIndices(host, wavelength).left.im !== 0);
    if (opaque === undefined) return host;
    throw new Refusal({
      code: "unsupported-material",
      cause: `${given.path} is not transparent at ${opaque} nm.`,
      remedy: "Use a material whose permittivity is real and above zero.",
    });
  }

  private reader(given: Given): [key: string, read: () => OrdinaryMaterial] {
    const name = BUILT_IN_MATERIALS.find((known) => known === given.value);
    if (name) return [name, () => ({ kind: "built-in", name })];
    const wanted = `one of ${BUILT_IN_MATERIALS.join(", ")}; or an object with one of permittivity, index and file`;
    const keys = typeof given.value === "object" ? Object.keys(given.value ?? {}) : [];
    const own = keys.includes("file") ? keys.filter((key) => key !== "columns" && key !== "unit") : keys;
    if (own.length !== 1) throw given.wrong(wanted);
    const { permittivity, index, file, columns, unit } = given.fields(
      "permittivity",
      "index",
      "file",
      "columns",
      "unit",
    );
    if (file.value !== undefined) {
      const options = {
        columns: columns.optional((list) => list.items().map((item) => item.text())),
        unit: unit.optional(unitOf),
      };
      const said = [options.columns?.join(", "), options.unit?.name].filter(Boolean).join("; ");
      return [`the file ${file.text()}${said && ` (${said})`}`, () => this.fromFile(file, options)];
    }
    const root = index.optional(complexOf);
    const value = root ? mul(root, root) : complexOf(permittivity);
    return [
      `the material of ε = (${value.re}, ${value.im})`,
      () => ({ kind: "constant", permittivity: value }),
    ];
  }

  private fromFile(file: Given, options: TableOptions): OrdinaryMaterial {
    const query = { ...options, wavelengths: this.wavelengths, from: { file: file.path } };
    return readMaterialFile(this.files.readText(file.text()), query, this.warn);
  }
}
