import type { IndexPair, Mstm23Run, MstmTarget } from "../../config/mstm-layout.js";
import type { NearFieldChunk, Results } from "../../config/results.js";
import type { RunConfig } from "../../config/run-config.js";

/** Writes one run: first all but the points of its map, then those, chunk by chunk. */
export interface RunWriter {
  writeResults(results: Results, seconds: number): void;
  readonly writePoints?: (chunk: NearFieldChunk) => void;
}

export interface Run23 {
  readonly version: 2 | 3;
  readonly run: Mstm23Run;
  readonly config: RunConfig;
}

export const isActive = ({ left, right }: IndexPair): boolean => left.re !== right.re || left.im !== right.im;

export function hasActiveSphere({ descriptions }: MstmTarget): boolean {
  return descriptions.some((entry) => "indices" in entry && isActive(entry.indices));
}
