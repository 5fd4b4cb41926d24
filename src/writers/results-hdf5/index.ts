import { type Diagnostic, Refusal } from "../../config/diagnostic.js";
import type { RunConfig } from "../../config/run-config.js";
import { type Attributes, Hdf5Output } from "../hdf5/hdf5-output.js";
import type { OutputFile } from "../output-file.js";
import { describeRun } from "../quantities/describe-run.js";
import { GatheredArrays } from "../quantities/gathered-arrays.js";
import { type Block, lengthUnitOf, resultBlocks, setupBlocks } from "../quantities/index.js";
import type { Provenance, Writer } from "../writer.js";

/** It rises only when a reader of the earlier files would misread the new ones. New datasets leave it as it is. */
export const RESULTS_FORMAT = 1;

export interface SolvedDeck {
  readonly dialect: string;
  readonly runs: readonly RunConfig[];
  readonly warnings: readonly Diagnostic[];
  /** For each run of a sweep. */
  readonly parameters?: readonly Readonly<Record<string, number>>[];
}

const attributesOf = ({ unit, axes, description }: Block): Attributes => ({
  unit,
  axes: axes.join(" "),
  description,
});

/**
 * The file of `--hdf5`: a group of named arrays for each run. Maps and T-matrices are written as they come.
 * @param isWanted Leaves out the results whose names it rejects.
 */
export async function openResultsWriter(
  { dialect, runs, warnings, parameters }: SolvedDeck,
  file: Pick<OutputFile, "name" | "temporaryPath">,
  provenance: Provenance,
  isWanted?: (name: string) => boolean,
): Promise<Writer> {
  const output = await Hdf5Output.open(file);
  const lengthUnit = lengthUnitOf(dialect);
  const gathered = new GatheredArrays();
  const warned = [...warnings];
  let current = -1;
  const pathOf = (name: string): string => `/run_${current + 1}/${name}`;
  const store = (blocks: Iterable<Block>): void => {
    for (const block of blocks) {
      if (block.isLarge) output.putBlock(pathOf(block.name), block, block.data, attributesOf(block));
      else gathered.add(block);
    }
  };
  const endRun = (): void => {
    for (const block of gathered.take())
      output.put(pathOf(block.name), block.data, attributesOf(block), block.shape);
  };
  return {
    add(runIndex, results): void {
      if (runIndex !== current) {
        endRun();
        current = runIndex;
        output.put(pathOf("configuration"), JSON.stringify(describeRun(runs[runIndex])));
        for (const [name, value] of Object.entries(parameters?.[runIndex] ?? {}))
          output.put(pathOf(`parameters/${name}`), value);
        store(setupBlocks(runs[runIndex], lengthUnit));
      }
      store(resultBlocks(runs[runIndex], results, lengthUnit, isWanted));
      warned.push(...results.warnings.filter(({ code }) => !warned.some((known) => known.code === code)));
    },
    finish(): void {
      endRun();
      const { deckName, deckText, version, options } = provenance;
      output.label("", {
        program: "scatterdeck",
        format: RESULTS_FORMAT,
        dialect,
        length_unit: lengthUnit,
        runs: runs.length,
      });
      const texts = {
        deck: deckText,
        deck_name: deckName,
        version,
        options: JSON.stringify(options),
        warnings: new Refusal(...warned).message,
      };
      for (const [name, text] of Object.entries(texts)) output.put(`/Provenance/${name}`, text);
      output.close();
    },
  };
}
