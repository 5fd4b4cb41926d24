import { Refusal, type SourceLocation } from "../../config/diagnostic.js";
import { BUILT_IN_MATERIALS, type Material, type OrdinaryMaterial } from "../../config/material.js";
import { didYouMean, quoted } from "../did-you-mean.js";
import type { Findings } from "../findings.js";
import { checkMaterial } from "../material-checks.js";
import { Definition, type DefinitionKind } from "./definition.js";
import { readDielectricFunction } from "./dielectric-function.js";
import type { KeywordContext } from "./keyword.js";
import { NumberedList } from "./numbered-list.js";
import type { DeckLine } from "./statement.js";

const UNUSUAL = {
  chiral: "optically active",
  "non-local": "non-local",
  "perfect-conductor": "a perfect conductor",
};

export interface MaterialKind extends DefinitionKind {
  readonly read: (row: Definition, materials: MaterialCatalogue) => Material;
}

/** The materials that a deck may name: built-in ones, DFi and MTi. */
export class MaterialCatalogue {
  private readonly functions: NumberedList<OrdinaryMaterial>;
  private readonly definitions: NumberedList<Material>;
  private readonly checked = new Map<string, Material>();

  constructor(
    private readonly context: KeywordContext,
    private readonly kinds: Readonly<Record<string, MaterialKind>>,
  ) {
    const { deck } = context;
    this.functions = new NumberedList(deck, "DielectricFunctions", "DF", (row) =>
      readDielectricFunction(row, context),
    );
    this.definitions = new NumberedList(deck, "Materials", "MT", (row) => this.define(row));
  }

  /** A material that is put to use, and so must serve at every wavelength. */
  named(name: string, from: SourceLocation): Material {
    const key = name.toLowerCase();
    const known = this.checked.get(key);
    if (known) return known;
    const { material, location } = this.find(name, from);
    checkMaterial(material, name, location, this.context.deck.wavelengths, this.context.warn);
    this.checked.set(key, material);
    return material;
  }

  /** As `named`, where only a plain permittivity will do. `role` says where that is. */
  ordinary(name: string, from: SourceLocation, role: string): OrdinaryMaterial {
    const material = this.named(name, from);
    if (material.kind !== "chiral" && material.kind !== "non-local" && material.kind !== "perfect-conductor")
      return material;
    throw new Refusal({
      code: "unsupported-material",
      cause: `${name} is ${UNUSUAL[material.kind]}, which ${role} cannot be.`,
      remedy: "Use a material with a plain permittivity here.",
      location: from,
    });
  }

  checkAll(findings: Findings): void {
    this.functions.checkAll(findings);
    this.definitions.checkAll(findings);
  }

  private define(row: DeckLine): Material {
    const definition = new Definition(row, this.kinds);
    return definition.kind.read(definition, this);
  }

  /** `location` is where the material is defined, or else where it is used. */
  private find(name: string, from: SourceLocation): { material: Material; location: SourceLocation } {
    for (const list of [this.functions, this.definitions]) {
      const number = list.numberIn(name);
      if (number === undefined) continue;
      const material = list.entry(number, from);
      const { file, line } = list.rows[number - 1];
      return { material, location: { file, line } };
    }
    const builtIn = BUILT_IN_MATERIALS.find((known) => known.toLowerCase() === name.toLowerCase());
    if (builtIn) return { material: { kind: "built-in", name: builtIn }, location: from };
    const choices = `Write one of ${BUILT_IN_MATERIALS.join(", ")}; or DFi or MTi for row i of DielectricFunctions or Materials.`;
    throw new Refusal({
      code: "unknown-label",
      cause: `${quoted(name)} is not a material.`,
      // Symbols of two letters are all one slip apart, and copper is no misspelling of gold.
      remedy: name.length > 3 ? didYouMean(name, BUILT_IN_MATERIALS, choices) : choices,
      location: from,
    });
  }
}
