import type { Findings } from "../findings.js";
import { lowerHost, VACUUM } from "./host.js";
import type { KeywordContext } from "./keyword.js";
import { MaterialCatalogue } from "./material-catalogue.js";
import { NumberedList } from "./numbered-list.js";
import type { Definitions } from "./scatterers.js";
import { readSelection } from "./selection.js";
import { readShape } from "./shapes.js";
import { SPECIAL_MATERIALS } from "./special-materials.js";
import { loadTMatrixFiles } from "./t-matrix-files.js";

/** The host and the numbered lists of a deck. Their faults go to `findings`. */
export async function lowerDefinitions(context: KeywordContext, findings: Findings): Promise<Definitions> {
  const { deck, files } = context;
  const materials = new MaterialCatalogue(context, SPECIAL_MATERIALS);
  const host = findings.attempt(() => lowerHost(deck, materials)) ?? VACUUM;
  const tMatrixFiles = await loadTMatrixFiles(host, context);
  const shapes = new NumberedList(deck, "Shapes", "SH", (row) => readShape(row, materials, files));
  const selections = new NumberedList(deck, "MultipoleSelections", "_S", readSelection);
  for (const list of [materials, shapes, selections]) list.checkAll(findings);
  return { host, materials, tMatrixFiles, shapes, selections };
}
