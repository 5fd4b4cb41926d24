import type { Material } from "../../config/material.js";
import { ELECTRON_GASES } from "../../materials/non-local.js";
import type { Complex } from "../../math/complex.js";
import { quoted } from "../did-you-mean.js";
import { type Definition, type NumberRule, POSITIVE } from "./definition.js";
import type { MaterialCatalogue, MaterialKind } from "./material-catalogue.js";

export const NOT_NEGATIVE: NumberRule = { test: (value) => value >= 0, wanted: "a number, zero or more" };

export function refuseSubject(row: Definition): void {
  if (!row.hasSubject) return;
  const cause = `${row.name} takes no material, but is followed by ${quoted(row.subject().names.join("@"))}.`;
  throw row.refusal({ code: "bad-value", cause }, row.subject().location);
}

function readNonLocal(row: Definition, materials: MaterialCatalogue): Material {
  const { names, location } = row.subject();
  const base = materials.ordinary(names.join("@"), location, "the base of a non-local metal");
  const metals = Object.keys(ELECTRON_GASES) as (keyof typeof ELECTRON_GASES)[];
  const implied = metals.find((metal) => base.kind === "built-in" && base.name.startsWith(metal));
  const metal = row.has("metal") ? row.choice("metal", metals) : implied;
  const preset = metal && ELECTRON_GASES[metal];
  const value = (option: string, rule: NumberRule, fallback?: number): number =>
    fallback === undefined || row.has(option) ? row.number(option, rule) : fallback;
  const electrons = {
    plasmaEnergy: value("plasma", POSITIVE, preset?.plasmaEnergy),
    dampingEnergy: value("damping", NOT_NEGATIVE, preset?.dampingEnergy),
    fermiVelocity: value("fermi", POSITIVE, preset?.fermiVelocity),
    diffusion: value("diffusion", NOT_NEGATIVE, row.name === "gnor" ? preset?.diffusion : 0),
  };
  return { kind: "non-local", base, electrons };
}

function readIndex(row: Definition, option: string): Complex {
  const index = row.complex(option);
  if (POSITIVE.test(index.re)) return index;
  const cause = `The real part of the index ${option}= must be above zero.`;
  throw row.refusal({ code: "bad-value", cause }, row.location(option));
}

/** The kinds of row in Materials that need nothing but other materials. */
export const SPECIAL_MATERIALS: Readonly<Record<string, MaterialKind>> = {
  hydrodynamic: { usage: "MATERIAL metal=Au|Ag, or plasma=eV damping=eV fermi=m/s", read: readNonLocal },
  gnor: {
    usage: "MATERIAL metal=Au|Ag, or plasma=eV damping=eV fermi=m/s diffusion=m²/s",
    read: readNonLocal,
  },
  chiral: {
    usage: "left=(n,k) right=(n,k)",
    read: (row) => {
      refuseSubject(row);
      return { kind: "chiral", left: readIndex(row, "left"), right: readIndex(row, "right") };
    },
  },
  conductor: {
    usage: "and nothing more",
    read: (row) => {
      refuseSubject(row);
      return { kind: "perfect-conductor" };
    },
  },
};
