import { boundingBox, pointCount } from "../../config/points.js";
import type { RunConfig } from "../../config/run-config.js";
import { length } from "../../math/geometry.js";
import { usualOrder } from "../../particles/mie/usual-order.js";
import { modeCount } from "../../waves/modes.js";
import type { Census } from "./census.js";
import {
  type Cost,
  ENTRY_BYTES,
  ENTRY_SECONDS,
  PRODUCT_SECONDS,
  type Stage,
  translationCost,
} from "./stage.js";

/** A stage, with the number of right-hand sides that it has solved. */
export type Demand = Stage & { readonly columns?: number };

type Estimator = (config: RunConfig, census: Census) => Demand | undefined;

/** A result for one illumination is several small arrays. */
const RESULT_BYTES = 1000;
/** A strip of a large product, and its copy in shared memory. */
const PART_BYTES = 6e8;
/** A beam's orders end at this many times k w₀. */
const BEAM_REACH = 6.1;
/** A grown T-matrix ends about this many orders past k times the extent of its cluster. */
const SPARE_ORDERS = 3;

const illuminations = ({ incidences, polarisations }: RunConfig): number =>
  incidences.length * polarisations.length;

const isCentred = ({ scatterers, surroundings }: RunConfig): boolean =>
  !surroundings && scatterers.length === 1 && length(scatterers[0].position) === 0;

/** One sphere in a plane wave, or at the focus of a beam, needs no more than a term for each order. */
function isSeries(config: RunConfig): boolean {
  const { scatterers, particles, beam, requests, scheme } = config;
  if (scatterers.length > 1 || particles[scatterers[0].particle].kind !== "sphere") return false;
  if (requests.coefficients || requests.decayRates || config.knownCoefficients || config.surroundings)
    return false;
  if (isCentred(config))
    return !beam || (length(beam.focus) === 0 && !requests.farField && !requests.nearField);
  return !beam && scheme !== "mackowski" && requests.crossSections !== "origin" && !requests.farField;
}

/** Translations between every port and one other centre. */
function toCentre({ ports }: Census, order: number, columns: number): Cost {
  let [bytes, seconds] = [0, 0];
  for (const [own, count] of ports) {
    const tables = translationCost(own, order);
    const entries = modeCount(own) * modeCount(order);
    const products = columns > 24 ? entries * (columns + 20 * Math.min(own, order)) : tables.bytes * columns;
    bytes = Math.max(bytes, tables.bytes + (columns > 24 ? ENTRY_BYTES * entries : 0));
    seconds += count * (tables.seconds + PRODUCT_SECONDS * products);
  }
  return { bytes, seconds };
}

const waves: Estimator = (config, { unknowns, order, count }) => {
  const { requests } = config;
  const { crossSections, nearField, scattererPowers, farField, coefficients } = requests;
  if (!(crossSections || nearField || scattererPowers || farField || coefficients)) return undefined;
  const columns = illuminations(config);
  const entries = isSeries(config) ? 2 * order * columns : 5 * unknowns * columns;
  return {
    name: `the coefficients of ${columns} illuminations at order ${order}`,
    remedy:
      count > 1
        ? "Lower the multipole order, or the number of incidences or of particles."
        : "Lower the multipole order or the number of incidences. A lone sphere is far cheaper at the origin, in a plane wave.",
    bytes: ENTRY_BYTES * entries + (RESULT_BYTES + 8 * count) * columns,
    seconds: 2 * ENTRY_SECONDS * entries,
    columns: config.knownCoefficients ? 0 : Math.min(columns, 2 * config.incidences.length),
  };
};

const aboutOrigin: Estimator = (config, census) => {
  const summed = config.requests.crossSections === "origin";
  const spread = config.scheme === "mackowski" && !config.requests.polarimetry;
  if (isSeries(config) || !(summed || spread)) return undefined;
  const order = summed && Number.isFinite(config.collectiveOrder) ? config.collectiveOrder : census.order;
  const columns = illuminations(config);
  const { bytes, seconds } = toCentre(census, order, columns);
  const isMoved = !isCentred(config) || order !== census.order;
  return {
    name: `the expansion about the origin at order ${order}`,
    remedy:
      "Lower that order, move a lone particle to the origin, or use ScattererCentredCrossSections in scheme 0.",
    bytes: (isMoved ? bytes : 0) + 4 * ENTRY_BYTES * modeCount(order) * columns,
    seconds: isMoved ? seconds : 0,
  };
};

const beam: Estimator = (config, census) => {
  if (!config.beam || isSeries(config) || illuminations(config) === 0) return undefined;
  const { focus, waist } = config.beam;
  const box = config.requests.nearField && boundingBox(config.requests.nearField.points);
  const corner = box ? Math.hypot(...focus.map((at, i) => Math.max(at - box.low[i], box.high[i] - at))) : 0;
  const orderAt = (reach: number): number =>
    Math.ceil(Math.min(BEAM_REACH * census.wavenumber * waist, usualOrder(census.wavenumber * reach) + 12));
  const order = orderAt(census.extent + length(focus));
  const { bytes, seconds } = toCentre(census, order, illuminations(config));
  return {
    name: `the beam, which needs order ${Math.max(order, orderAt(corner))} about its focus`,
    remedy: "Narrow the beam or use a plane wave, or keep the particles and any map nearer to the focus.",
    bytes: bytes + 3 * ENTRY_BYTES * modeCount(Math.max(order, orderAt(corner))) * illuminations(config),
    seconds,
  };
};

function collectiveOrder(config: RunConfig, census: Census): number {
  const { grownTMatrix } = config.requests;
  if (!grownTMatrix) return Number.isFinite(config.collectiveOrder) ? config.collectiveOrder : census.order;
  if ("tMatrix" in grownTMatrix) return grownTMatrix.tMatrix.order;
  return Math.min(grownTMatrix.maxOrder, Math.ceil(census.wavenumber * census.extent) + SPARE_ORDERS);
}

const collective: Estimator = (config, census) => {
  const { requests, scheme } = config;
  const isWhole = Boolean(requests.collectiveTMatrix || requests.grownTMatrix);
  if (!(isWhole || requests.orientationAverage || requests.polarimetry || requests.randomOrientation))
    return undefined;
  const order = collectiveOrder(config, census);
  const incidentOrder = scheme === "mackowski" ? Math.min(order, census.order) : order;
  const [rows, columns] = [modeCount(order), modeCount(incidentOrder)];
  const matrixBytes = ENTRY_BYTES * rows ** 2;
  const stage = {
    name: `the collective T-matrix of order ${order}`,
    remedy: requests.grownTMatrix
      ? "Average over fixed orientations instead, or make the cluster smaller."
      : isWhole
        ? "Lower that order, or do not ask for the matrix."
        : "Lower that order, centre the cluster on the origin, or solve for given incidences only (scheme 0).",
    sentBytes: isWhole ? matrixBytes : 0,
  };
  // A whole matrix is the dense copy of one that has more structure, or lies in other axes.
  const whole = isWhole ? matrixBytes : 0;
  const averaging = requests.randomOrientation ? (isSeries(config) ? 2e-7 : 5e-9) * order ** 2 : 0;
  if (isCentred(config) && !requests.grownTMatrix) {
    const particle = config.particles[config.scatterers[0].particle];
    const power = particle.kind === "sphere" ? 0 : census.line ? 2 : 3;
    return { ...stage, bytes: whole, seconds: averaging * Math.min(order, census.order) ** power };
  }
  if (census.count > 1 && census.line?.throughOrigin && !requests.grownTMatrix) {
    const entries = (4 * (order ** 3 - (order - Math.min(order, census.order)) ** 3)) / 3;
    const tables = translationCost(census.order, order);
    return {
      ...stage,
      bytes: whole + ENTRY_BYTES * entries + (census.count * tables.bytes) / 4,
      seconds:
        census.count * (tables.seconds + PRODUCT_SECONDS * entries * census.order) + averaging * order ** 2,
      columns: 2 * order,
    };
  }
  const { bytes, seconds } = toCentre(census, order, columns);
  return {
    ...stage,
    bytes:
      whole +
      matrixBytes +
      Math.min(matrixBytes, PART_BYTES) +
      bytes +
      2 * ENTRY_BYTES * census.unknowns * columns,
    seconds: seconds + averaging * order ** 3,
    columns,
  };
};

/** Results that hold several matrices with a row and a column for each unknown. */
function squareResult(name: string, remedy: string, copies: number, unknowns: number): Stage {
  return {
    name: `${name} of ${unknowns} unknowns`,
    remedy: `Lower the multipole order or the number of particles, or ${remedy}.`,
    bytes: copies * ENTRY_BYTES * unknowns ** 2,
    seconds: copies * ENTRY_SECONDS * unknowns ** 2,
  };
}

const averages: Estimator = (config, { unknowns, count, order, line }) => {
  const { centredAverage, exactAverage, nearField } = config.requests;
  const isWhole = nearField?.averaged || (exactAverage && count > 1);
  if (!(isWhole || (centredAverage && count > 1))) return undefined;
  const stage = squareResult("the orientation averages", "solve for given incidences only", 6, unknowns);
  // On a line, the degrees m share their columns.
  const share = line && !isWhole ? Math.min(1, 2 / order) : 1;
  return {
    ...stage,
    bytes: share * stage.bytes,
    seconds: share * stage.seconds,
    columns: 2 * share * unknowns,
  };
};

const dumps: Estimator = ({ requests }, { unknowns, ports }) => {
  if (requests.systemMatrix) {
    const stage = squareResult("the dump of the system", "leave the dump out", 4, unknowns);
    return { ...stage, sentBytes: ENTRY_BYTES * unknowns ** 2 };
  }
  if (!requests.particleMatrix) return undefined;
  const entries = [...ports].reduce((sum, [order, count]) => sum + (count + 1) * modeCount(order) ** 2, 0);
  const stage = squareResult("the dump of the T-matrices", "leave the dump out", 1, unknowns);
  return { ...stage, bytes: ENTRY_BYTES * entries, sentBytes: ENTRY_BYTES * entries };
};

const angles: Estimator = (config, census) => {
  const { polarimetry, farField } = config.requests;
  const directions = polarimetry?.length ?? farField?.directions.length;
  if (directions === undefined) return undefined;
  const pairs = directions * config.incidences.length;
  const modes = polarimetry ? modeCount(collectiveOrder(config, census)) : census.unknowns;
  const isIntegrated = isSeries(config) && (farField?.hemispheres || farField?.azimuthAverage);
  const integrals = isIntegrated ? 2e-7 * census.order ** 2 : 0;
  return {
    name: `the scattering matrices of ${pairs} pairs of an incidence and a direction`,
    remedy: "Ask for fewer incidences or scattering angles.",
    bytes: 8 * pairs * (24 + 4 * config.polarisations.length),
    seconds:
      integrals + pairs * (1e-6 + 10 * PRODUCT_SECONDS * (isSeries(config) ? 2 * census.order : modes)),
  };
};

const map: Estimator = (config, { unknowns, order }) => {
  const { nearField } = config.requests;
  if (!nearField) return undefined;
  const points = pointCount(nearField.points);
  const terms = illuminations(config) * (isSeries(config) ? 20 * order : unknowns);
  const averaging = nearField.averaged ? 12 * PRODUCT_SECONDS * unknowns ** 2 : 0;
  return {
    name: `the map of ${points} points`,
    remedy: "Ask for fewer points, incidences or wavelengths.",
    bytes: 0,
    seconds: points * (1e-6 + (ENTRY_SECONDS * terms) / 2 + averaging),
  };
};

const emitters: Estimator = ({ requests: { decayRates } }, census) => {
  if (!decayRates) return undefined;
  return {
    name: `the decay rates of ${decayRates.length} emitters`,
    remedy: "Lower the multipole order, or the number of emitters or of particles.",
    bytes: 4 * ENTRY_BYTES * census.unknowns * decayRates.length,
    seconds: 3 * decayRates.length * toCentre(census, 1, 1).seconds,
    columns: decayRates.length,
  };
};

/** A stage for each kind of result that the run asks for. */
export function resultStages(config: RunConfig, census: Census): Demand[] {
  return [waves, aboutOrigin, beam, collective, averages, dumps, angles, map, emitters].flatMap(
    (estimator) => estimator(config, census) ?? [],
  );
}
