import type { Findings } from "../findings.js";
import { effectiveMedium, type Surroundings } from "./effective-medium.js";
import { lowerHost, VACUUM } from "./host.js";
import type { KeywordContext } from "./keyword.js";
import { MaterialCatalogue } from "./material-catalogue.js";
import { NumberedList } from "./numbered-list.js";
import { plainMaterials } from "./plain-materials.js";
import type { Definitions } from "./scatterers.js";
import { readSelection } from "./selection.js";
import { readShape } from "./shapes.js";
import { SPECIAL_MATERIALS } from "./special-materials.js";
import { loadTMatrixFiles } from "./t-matrix-files.js";

/** The host and the numbered lists of a deck. Their faults go to `findings`. */
export async function lowerDefinitions(context: KeywordContext, findings: Findings): Promise<Definitions> {
  const { deck, files, warn } = context;
  const catalogue = (around?: Surroundings): MaterialCatalogue =>
    new MaterialCatalogue(context, {
      ...plainMaterials(context),
      ...SPECIAL_MATERIALS,
      effective: effectiveMedium(around),
    });
  const host = findings.attempt(() => lowerHost(deck, catalogue(), warn)) ?? VACUUM;
  const tMatrixFiles = await loadTMatrixFiles(host, context);
  const materials = catalogue({ host, tMatrixFiles, wavelengths: deck.wavelengths, warn });
  const shapes = new NumberedList(deck, "Shapes", "SH", (row) => readShape(row, materials, files, warn));
  const selections = new NumberedList(deck, "MultipoleSelections", "_S", readSelection);
  for (const list of [materials, shapes, selections]) list.checkAll(findings);
  return { host, materials, tMatrixFiles, shapes, selections };
}
