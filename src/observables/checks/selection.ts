import type { Member } from "../../schemes/cluster.js";
import { ELECTRIC, MAGNETIC } from "../../waves/modes.js";
import { isSelected } from "../../waves/t-matrix-edits.js";

/** Whether a selection of multipoles ends within a scatterer's order, so that a higher one would change nothing. */
export function endsBySelection({ scatterer: { selection }, body }: Member): boolean {
  const n = body.knownOrder + 1;
  const keeps = (type: number): boolean => isSelected(selection ?? [], { type, n }, { type, n });
  return !keeps(ELECTRIC) && !keeps(MAGNETIC);
}
