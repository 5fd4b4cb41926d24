import { type Diagnostic, Refusal, type SourceLocation } from "../../config/diagnostic.js";
import { isHdf5Name } from "../../config/hdf5-name.js";
import type { Material } from "../../config/material.js";
import type { ImportedParticle } from "../../config/particle.js";
import { permittivityAt } from "../../materials/permittivity.js";
import { asRefusal } from "../findings.js";
import { takeFileName } from "./dielectric-function.js";
import type { KeywordContext } from "./keyword.js";
import { NumberedList } from "./numbered-list.js";
import { type DeckLine, Statement } from "./statement.js";

interface LoadedFile {
  readonly particle: ImportedParticle;
  /** Of an HDF5 file, whose highest order caps the cutoff. */
  readonly cap?: { readonly order: number; readonly name: string; readonly location: SourceLocation };
}

async function load(
  row: DeckLine,
  host: Material,
  { deck, files, warn }: KeywordContext,
): Promise<LoadedFile> {
  const statement = new Statement(row, "the name of a T-matrix file");
  const name = takeFileName(statement);
  const { location } = statement;
  const { wavelengths } = deck;
  const order = deck.orderTolerance === undefined ? deck.order : Infinity;
  const hostPermittivities = wavelengths.map((wavelength) => permittivityAt(host, wavelength).re);
  const query = { wavelengths, order, hostPermittivities, memory: files.memory(), location };
  if (isHdf5Name(name)) {
    const { readHdf5TMatrices } = await import("../t-matrix/hdf5-file.js");
    const stored = await readHdf5TMatrices(name, files, query, warn);
    return {
      particle: { kind: "imported", tMatrices: stored.tMatrices },
      cap: { order: stored.order, name, location },
    };
  }
  const { readTextTMatrices } = await import("../t-matrix/text-file.js");
  return {
    particle: { kind: "imported", tMatrices: readTextTMatrices(files.readText(name, location), query, warn) },
  };
}

/** As in TERMS, both cutoffs drop to the highest order of an HDF5 file that has less than n1. */
function capCutoff({ cap }: LoadedFile, { deck, warn }: KeywordContext): void {
  if (!cap || deck.orderTolerance !== undefined || cap.order >= deck.order) return;
  warn({
    code: "cutoff-lowered",
    cause: `${cap.name} ends at order ${cap.order}, so both cutoffs are lowered to that for all scatterers.`,
    remedy: `Compute the file to order ${deck.order}, or write MultipoleCutoff ${cap.order}.`,
    location: cap.location,
  });
  deck.order = cap.order;
  deck.collectiveOrder = cap.order;
}

/** The rows of TmatrixFiles. A file's faults, warnings and highest order count only once it is used. */
export async function loadTMatrixFiles(
  host: Material,
  context: KeywordContext,
): Promise<NumberedList<ImportedParticle>> {
  const outcomes = new Map<DeckLine, { loaded: LoadedFile | Refusal; warnings: Diagnostic[] }>();
  for (const row of context.deck.lists.TmatrixFiles ?? []) {
    const warnings: Diagnostic[] = [];
    const loaded = await load(row, host, { ...context, warn: (warning) => warnings.push(warning) }).catch(
      asRefusal,
    );
    outcomes.set(row, { loaded, warnings });
  }
  return new NumberedList(context.deck, "TmatrixFiles", "TF", (row) => {
    const outcome = outcomes.get(row);
    if (!outcome || outcome.loaded instanceof Refusal) throw outcome?.loaded;
    for (const warning of outcome.warnings) context.warn(warning);
    capCutoff(outcome.loaded, context);
    return outcome.loaded.particle;
  });
}
