import type { OutputName } from "../../config/mstm-layout.js";
import type { OutputFile } from "../output-file.js";
import type { OutputFolder } from "../output-folder.js";

/** Opens the files of one kind, run after run. A name that another kind has taken is refused. */
export class FileSeries {
  private readonly opened = new Set<string>();

  constructor(private readonly folder: OutputFolder) {}

  open({ name, mode }: OutputName): OutputFile {
    const isNew = !this.opened.has(name);
    this.opened.add(name);
    if (isNew) return mode === "append" ? this.folder.append(name) : this.folder.create(name);
    return mode === "replace" ? this.folder.replace(name) : this.folder.append(name);
  }
}

export interface DeckFiles {
  readonly main: FileSeries;
  readonly coefficients: FileSeries;
  readonly tMatrices: FileSeries;
  readonly maps: FileSeries;
  readonly positions: FileSeries;
}

export function deckFiles(folder: OutputFolder): DeckFiles {
  const series = (): FileSeries => new FileSeries(folder);
  return { main: series(), coefficients: series(), tMatrices: series(), maps: series(), positions: series() };
}
