import type { RunConfig } from "../../config/run-config.js";
import type { TermsLayout } from "../../config/terms-layout.js";
import type { OutputFolder } from "../output-folder.js";
import type { Provenance, Writer } from "../writer.js";
import type { TermsFolder } from "./table.js";
import { openTermsWriter } from "./terms-writer.js";

export interface SweptRun {
  /** Names its folder. */
  readonly label: string;
  readonly values: readonly number[];
  readonly config: RunConfig;
  readonly layout: TermsLayout;
}

/** Each run of a sweep writes the usual files in a folder of its own, and sweep.dat lists those folders. */
export async function openSweepWriter(
  names: readonly string[],
  runs: readonly SweptRun[],
  folder: OutputFolder,
  provenance: Provenance,
): Promise<Writer> {
  const index = folder.create("sweep.dat");
  index.line(`# ${[...names, "folder"].join(" | ")}`);
  const writers: Writer[] = [];
  let bytes = 0;
  for (const { label, values, config, layout } of runs) {
    index.line([...values, label].join(" "));
    const within: TermsFolder = {
      create: (name) => folder.create(`${label}/${name}`),
      expectBytes: (more) => {
        bytes += more;
        folder.expectBytes(bytes);
      },
    };
    writers.push(await openTermsWriter(config, layout, within, provenance));
  }
  let current = 0;
  return {
    add: (runIndex, results) => {
      for (; current < runIndex; current++) writers[current].finish();
      writers[runIndex].add(0, results);
    },
    finish: () => writers[current].finish(),
  };
}
