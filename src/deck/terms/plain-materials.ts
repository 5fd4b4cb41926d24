import { complex, mul } from "../../math/complex.js";
import { readMaterialFile } from "../dielectric-table.js";
import { SPECTRAL_UNITS } from "../units.js";
import type { NumberRule } from "./definition.js";
import type { KeywordContext } from "./keyword.js";
import type { MaterialKind } from "./material-catalogue.js";
import { NOT_NEGATIVE, refuseSubject } from "./special-materials.js";

const ANY: NumberRule = { test: () => true, wanted: "a number" };

/**
 * The rows of Materials that say what their numbers are. A row of DielectricFunctions cannot, since TERMS ignores
 * whatever follows its constant or its file.
 */
export function plainMaterials({ deck, files, warn }: KeywordContext): Record<string, MaterialKind> {
  return {
    index: {
      usage: "n=… [k=0]",
      read: (row) => {
        refuseSubject(row);
        const index = complex(row.number("n", NOT_NEGATIVE), row.has("k") ? row.number("k", ANY) : 0);
        return { kind: "constant", permittivity: mul(index, index) };
      },
    },
    table: {
      usage: "file=NAME [columns=wl,n,k] [unit=um]",
      read: (row) => {
        refuseSubject(row);
        const from = row.location("file");
        const query = {
          columns: row.has("columns") ? row.list("columns") : undefined,
          unit: row.has("unit") ? row.unit("unit", SPECTRAL_UNITS) : undefined,
          wavelengths: deck.wavelengths,
          from,
        };
        return readMaterialFile(files.readText(row.text("file"), from), query, warn);
      },
    },
  };
}
