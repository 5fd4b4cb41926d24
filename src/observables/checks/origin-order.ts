import type { Diagnostic } from "../../config/diagnostic.js";
import type { Results } from "../../config/results.js";
import type { Requests } from "../../config/run-config.js";
import { type ComplexMatrix, columnOf, zeros } from "../../linalg/matrix.js";
import { length, ORIGIN } from "../../math/geometry.js";
import { realDot } from "../../math/matrix-sums.js";
import { highestOrder } from "../../schemes/cluster.js";
import { Illumination } from "../../schemes/illumination.js";
import { spread } from "../../schemes/origin.js";
import { plainSite } from "../../waves/site.js";
import type { Job } from "../job.js";
import { absoluteDot, solveNoise } from "../lossless.js";
import { WEAK_ABSORPTION } from "../probes/probe.js";
import { lostShare } from "./lost-share.js";
import { describeError, rounded, TOLERATED_ERROR, TOLERATED_ESTIMATE } from "./wording.js";

/** The cut of the incident wave is tried for about this many of the incidences. */
const MOST_INCIDENCES = 8;

/** Re x†y for one column of each, and the least difference in it that rounding cannot explain. */
function overlap(
  job: Job,
  x: ComplexMatrix,
  y: ComplexMatrix,
  column: number,
): [value: number, noise: number] {
  const [left, right] = [columnOf(x, column), columnOf(y, column)];
  return [realDot(left, 0, right, 0, x.rows), solveNoise(job) * absoluteDot(left, right)];
}

const relativeError = (got: number, [want, noise]: readonly [number, number], whole = want): number =>
  Math.abs(got - want) > noise ? (Math.abs(got - want) - noise) / Math.abs(whole) : 0;

/** The true error of extinctions that were summed about the origin. The same solution gives them without it, as −Re Σ a†c/k². */
function errorOfSums(job: Job, { crossSections = [] }: Partial<Results>): number {
  return crossSections.reduce((worst, { extinction }, column) => {
    const [product, noise] = overlap(job, job.incident(), job.scattered(), column);
    const removed = Math.max(Math.abs(product), noise);
    return Math.max(worst, relativeError(-extinction[0] * job.wavenumber ** 2, [product, noise], removed));
  }, 0);
}

/** An absorption about the origin, with how far it is off and the extinction that it is a part of. */
interface Absorption {
  readonly value: number;
  readonly fault: number;
  readonly extinction: number;
}

/** The scatterers have told what they absorb of each illumination, and an average loses what the origin does not hold. */
function absorptionsOf(job: Job, order: number, results: Partial<Results>): Absorption[] {
  const { scatterers, requests } = job.config;
  const { crossSections = [], regionAbsorption, orientationAverage } = results;
  const isTold = regionAbsorption && requests.crossSections === "origin" && !job.medium.active;
  const outer = (regionAbsorption ?? []).filter((_, j) => scatterers[j].container === undefined);
  const fixed = (isTold ? crossSections : []).map(({ extinction, absorption }, column) => {
    const value = outer.reduce((sum, regions) => sum + regions[regions.length - 1][column], 0);
    const noise = overlap(job, job.incident(), job.scattered(), column)[1] / job.wavenumber ** 2;
    return { value, fault: Math.max(0, Math.abs(absorption[0] - value) - noise), extinction: extinction[0] };
  });
  if (!orientationAverage) return fixed;
  const { extinction, scattering, absorption } = orientationAverage.mean;
  return [
    ...fixed,
    { value: absorption[0], fault: 2 * lostShare(job, order) * scattering[0], extinction: extinction[0] },
  ];
}

/** A weak absorption is a small difference of extinction and scattering, and goes wrong long before they do. */
function describeAbsorption(job: Job, order: number, results: Partial<Results>): string | undefined {
  if (job.config.scatterers.some(({ selection }) => selection)) return undefined;
  const errorOf = ({ value, fault, extinction }: Absorption): number =>
    fault / Math.max(Math.abs(value), WEAK_ABSORPTION * Math.abs(extinction));
  const worst = absorptionsOf(job, order, results).reduce<Absorption | undefined>(
    (most, one) => (errorOf(one) > (most ? errorOf(most) : TOLERATED_ESTIMATE) ? one : most),
    undefined,
  );
  return (
    worst &&
    `the absorption is wrong by ${describeError(worst.fault / Math.abs(worst.extinction))} of the extinction`
  );
}

/** The error that cutting the incident wave about the origin would make if the scatterers did not interact. */
function errorOfCut(job: Job, order: number, summedOrder?: number): number {
  const { config, medium, engine } = job;
  const cluster = job.cluster();
  const stride = Math.ceil(config.incidences.length / MOST_INCIDENCES);
  const incidences = config.incidences.filter((_, i) => i % stride === 0);
  const light = new Illumination({ ...config, incidences }, config.polarisations.slice(0, 2), medium);
  const cutAt = (highest: number): ComplexMatrix => {
    const [origin, waves] = [plainSite(ORIGIN, highest), zeros(cluster.size, light.columns)];
    spread(cluster, origin, light.about(origin, engine.backend), waves, engine.backend);
    return waves;
  };
  const [whole, cut] = [light.atPorts(cluster.domains[0].ports, cluster.size, engine), cutAt(order)];
  const [right, wrong] = [whole, cut].map((waves) => job.system().response.apply(waves));
  const seen = summedOrder === undefined ? whole : summedOrder === order ? cut : cutAt(summedOrder);
  const [rightFar, wrongFar] = [right, wrong].map((waves) => job.unbalanced(waves));
  const errors = Array.from({ length: light.columns }, (_, j) => {
    const product = (x: ComplexMatrix, y: ComplexMatrix): number => overlap(job, x, y, j)[0];
    if (config.requests.nearField) {
      const square = product(right, right);
      return 2 * Math.sqrt(Math.abs(square + product(wrong, wrong) - 2 * product(right, wrong)) / square);
    }
    return Math.max(
      relativeError(product(seen, wrong), overlap(job, whole, right, j)),
      relativeError(product(wrongFar, wrongFar), overlap(job, rightFar, rightFar, j)),
    );
  });
  return Math.max(0, ...errors.filter((error) => error > 0));
}

/** Of Mackowski's scheme, for given incidences. The cut is tried only where an estimate cannot clear it. */
function errorOfDriving(job: Job, order: number): number {
  const { crossSections, nearField } = job.config.requests;
  if (!crossSections && !nearField?.fixed) return 0;
  const summedOrder = crossSections === "origin" ? job.collectiveOrder() : undefined;
  // Cut on one side only, the large imaginary part of a†c leaks into the extinction.
  const isLopsided = crossSections && summedOrder !== order;
  const isClear = !isLopsided && 20 * Math.sqrt(lostShare(job, order, Boolean(nearField))) < TOLERATED_ERROR;
  return isClear ? 0 : errorOfCut(job, order, summedOrder);
}

/** Of what comes from the collective T-matrix. An amplitude errs by the root of the share that a power loses. */
export function errorOfCollective(job: Job, requests: Requests, order: number): number {
  const { polarimetry, orientationAverage, randomOrientation, collectiveTMatrix, grownTMatrix } = requests;
  if (polarimetry) return 2 * Math.sqrt(lostShare(job, order));
  const isAveraged = orientationAverage || randomOrientation || collectiveTMatrix || grownTMatrix;
  return isAveraged ? (randomOrientation ? 4 : 2) * lostShare(job, order) : 0;
}

/** Whether expansions about the origin reach as far as the cluster does. */
export function checkOriginOrder(job: Job, results: Partial<Results>): Diagnostic | undefined {
  const { scheme, requests, scatterers } = job.config;
  if (job.centred() || job.config.surroundings) return undefined;
  const cutsIncident = scheme === "mackowski";
  const order = cutsIncident ? highestOrder(job.cluster()) : job.collectiveOrder();
  const isSummed = requests.crossSections === "origin" && !job.medium.active;
  const fixedError = cutsIncident ? errorOfDriving(job, order) : isSummed ? errorOfSums(job, results) : 0;
  const error = Math.max(fixedError, requests.grownTMatrix ? 0 : errorOfCollective(job, requests, order));
  const outcome =
    error > TOLERATED_ERROR
      ? `some results are wrong by ${describeError(error)}`
      : describeAbsorption(job, order, results);
  if (!outcome) return undefined;

  const reach = (one: (typeof scatterers)[number]): number => length(one.position) + one.radius;
  const farthest = scatterers.reduce((most, one) => (reach(one) > reach(most) ? one : most));
  const size = job.wavenumber * reach(farthest);
  const needed = Math.max(order + 2, Math.ceil(size + 2 * Math.cbrt(size) + 2));
  const centred = requests.crossSections ? "use ScattererCentredCrossSections" : "";
  const otherScheme = `choose scheme ${requests.crossSections ? "0, " : ""}1 or 2, which do not cut the incident wave`;
  const ways = [
    `Raise ${cutsIncident ? "n1" : "n2"} of MultipoleCutoff to about ${needed}`,
    "move the cluster's centre to the origin",
    cutsIncident
      ? [otherScheme, requests.crossSections === "origin" ? ` and ${centred}` : ""].join("")
      : centred,
  ];
  return {
    code: "origin-order-too-low",
    cause: `The common-origin order, ${order}, is too low for the cluster's extent, which reaches kr = ${rounded(size)} from the origin: ${outcome}.`,
    remedy: `${ways.filter(Boolean).join(", or ")}. MultipoleCutoff auto chooses every order for you.`,
    location: farthest.location,
  };
}
