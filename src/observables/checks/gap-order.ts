import type { CloseSource } from "../../config/close-sources.js";
import type { Diagnostic } from "../../config/diagnostic.js";
import { isStored } from "../../config/run-config.js";
import { columnOf } from "../../linalg/matrix.js";
import { realDot } from "../../math/matrix-sums.js";
import type { Member } from "../../schemes/cluster.js";
import type { Job } from "../job.js";
import { absoluteDot } from "../lossless.js";
import { WEAK_ABSORPTION } from "../probes/probe.js";
import { type DipoleTail, dipoleSquare, dipoleTails } from "./dipole-tails.js";
import { type Term, tailOf, termOf, type Waves, wholeOf } from "./order-terms.js";
import { endsBySelection } from "./selection.js";
import { describeError, describeScatterer, remedyForOrder, rounded, TOLERATED_ESTIMATE } from "./wording.js";

const MOST_COLUMNS = 16;
/** The missing orders also shift the resonance of a gap, which changes the absorption about this many times what they absorb. */
const GAP_QUALITY = 3;
/** High orders absorb at most about this many times the share that a scatterer does as a whole. */
const MOST_LOSS_GROWTH = 10;

/** Whether the job has solved for its own incidences anyway. */
function hasSolutions({ config: { requests, surroundings } }: Job): boolean {
  const { crossSections, scattererPowers, nearField, farField } = requests;
  return Boolean(crossSections || scattererPowers || nearField?.fixed || farField || surroundings);
}

/** The share of a scatterer's last term that is absorbed. One that mixes orders also passes power between them. */
function lossShare(member: Member, waves: Waves, whole: Term): number {
  const shareOf = ({ absorbed, size }: Term): number => Math.abs(absorbed) / size;
  const last = shareOf(termOf(member, waves, member.body.knownOrder));
  return member.body.sphere && !member.interior ? last : Math.min(last, MOST_LOSS_GROWTH * shareOf(whole));
}

/**
 * The relative error that the missing orders leave in one illumination, and the gap that has most of it. Powers err
 * twice as much as a†c does. What a scatterer absorbs errs also by what its own missing orders would absorb, or by
 * what those of its neighbour would send it.
 */
function errorOf(
  members: readonly Member[],
  tails: readonly (DipoleTail | undefined)[],
  incident: Float64Array,
  waves: Waves,
): { error: number; gap?: CloseSource } {
  const wholes = members.map((member) => wholeOf(member, waves));
  const weak = WEAK_ABSORPTION * Math.abs(realDot(incident, 0, waves.scattered, 0, incident.length / 2));
  const scaleOf = (j: number): number => Math.max(Math.abs(wholes[j].absorbed), weak);
  const whole = absoluteDot(incident, waves.scattered);
  let [ofPowers, ofAbsorption, largest] = [0, 0, 0];
  let gap: CloseSource | undefined;
  for (const [j, close] of tails.entries()) {
    const member = members[j];
    if (!close || endsBySelection(member)) continue;
    const floor = close.factor * dipoleSquare(members[close.source], waves.scattered);
    const tail = Math.max(floor, tailOf(member, waves));
    if (tail === 0) continue;
    const own = (tail * Math.min(2, GAP_QUALITY * lossShare(member, waves, wholes[j]))) / scaleOf(j) || 0;
    const { size, absorbed } = wholes[close.source];
    const sent = (2 * Math.sqrt(tail * floor) * Math.abs(absorbed)) / size / scaleOf(close.source) || 0;
    ofPowers += (2 * tail) / whole;
    ofAbsorption = Math.max(ofAbsorption, own + sent);
    const share = (2 * tail) / whole + own + sent;
    if (share > largest) [largest, gap] = [share, close];
  }
  return { error: ofPowers + ofAbsorption, gap };
}

function describeGap({ config: { scatterers, surroundings } }: Job, close: CloseSource): string {
  const { target, source, distance, kind, boundary = 0 } = close;
  const { radius, container } = scatterers[source];
  const own = scatterers[target].radius;
  const width = container === target ? own - distance - radius : distance - own - radius;
  const other = {
    scatterer: describeScatterer(scatterers, source),
    image: `${source === target ? "its copy" : describeScatterer(scatterers, source)} in the next cell`,
    reflection: `the boundary at z = ${surroundings?.boundaries[boundary]}`,
  }[kind];
  const gap = Math.max(0, kind === "reflection" ? width / 2 : width);
  if (kind === "reflection" && gap > own / 4)
    return `the waves that reach ${describeScatterer(scatterers, target)} from ${other}`;
  return `the gap of ${rounded(gap)} between ${describeScatterer(scatterers, target)} and ${other}`;
}

/** Whether the orders are enough for the fields that scatterers raise in each other, and in themselves by reflection. */
export function checkGapOrders(job: Job): Diagnostic | undefined {
  const { scatterers, surroundings } = job.config;
  if (isStored(job.config) || (scatterers.length === 1 && !surroundings)) return undefined;
  const tails = dipoleTails(job);
  if (!tails.some(Boolean)) return undefined;
  const lit = hasSolutions(job) ? job : job.inObliqueLight();
  const [incident, scattered] = [lit.incident(), lit.scattered()];
  const { members } = job.cluster();
  let worst: ReturnType<typeof errorOf> = { error: TOLERATED_ESTIMATE };
  // An odd stride meets every polarisation.
  for (let j = 0; j < scattered.columns; j += Math.floor(scattered.columns / MOST_COLUMNS) | 1) {
    const waves = { scattered: columnOf(scattered, j), exciting: () => columnOf(lit.exciting(), j) };
    const found = errorOf(members, tails, columnOf(incident, j), waves);
    if (found.error > worst.error) worst = found;
  }
  if (!worst.gap) return undefined;
  const member = members[worst.gap.target];
  return {
    code: "order-too-low-for-gap",
    cause: `The multipole order, ${member.body.knownOrder}, is too low for ${describeGap(job, worst.gap)}: results may be wrong by ${describeError(worst.error)}.`,
    remedy: `${remedyForOrder(member)} Between metals that touch, results may never settle.`,
  };
}
