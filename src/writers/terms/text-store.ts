import { fullPrecision } from "./column-formats.js";
import type { TableStore, TermsFolder } from "./table.js";

/** A `.dat` file for each table. */
export function textStore(folder: TermsFolder): TableStore {
  return {
    open: ({ text, columnCount }) => {
      if (!text) return () => {};
      const { labels, values = fullPrecision } = text;
      const file = folder.create(text.file);
      for (const line of text.header) file.line(line);
      return (row) => {
        for (let column = 0; column < labels.length; column++) labels[column](file, row[column]);
        for (let column = labels.length; column < columnCount; column++) values(file, row[column]);
        file.line();
      };
    },
    finish: () => {},
  };
}
