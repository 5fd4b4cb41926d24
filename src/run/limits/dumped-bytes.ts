import type { RunConfig } from "../../config/run-config.js";
import { modeCount } from "../../waves/modes.js";
import { ENTRY_BYTES } from "./stage.js";

/** The least that the matrices among a job's results take. An order that is yet to be found counts for nothing. */
export function dumpedBytes({ requests, scatterers, collectiveOrder, orderTolerance }: RunConfig): number {
  const modes = (order: number): number => (Number.isFinite(order) ? modeCount(order) : 0);
  const own = orderTolerance === undefined ? scatterers.map(({ order }) => modes(order)) : [];
  let entries = requests.collectiveTMatrix ? modes(collectiveOrder) ** 2 : 0;
  if (requests.systemMatrix) entries += own.reduce((sum, count) => sum + count, 0) ** 2;
  if (requests.particleMatrix) entries += own.reduce((sum, count) => sum + count ** 2, 0);
  return ENTRY_BYTES * entries;
}
