// The orders, node counts and costs here are first guesses, fitted to measurements. The search corrects them.
import { abs, mul, ONE, sub } from "../../math/complex.js";
import { demandOf } from "./accuracy.js";
import { type Body, bodyOf, elongation, type NullFieldProblem } from "./body.js";
import { discretiseWithSources } from "./discrete-sources.js";
import { discretisePrecisely } from "./double-double/discretise.js";
import { discretise, nullFieldMatrices } from "./localised-sources.js";
import type { Scheme } from "./scheme.js";
import { blockSize, lowestOrder } from "./wave-classes.js";

/** The schemes with waves about the origin, and how much slower than a tuned product their integrals are. */
const LOCALISED = {
  plain: { precisely: false, cancellationFree: false, slowness: 1.5 },
  "cancellation-free": { precisely: false, cancellationFree: true, slowness: 4 },
  "double-double": { precisely: true, cancellationFree: false, slowness: 14 },
  "double-double cancellation-free": { precisely: true, cancellationFree: true, slowness: 24 },
};

export type SchemeName = keyof typeof LOCALISED | "discrete-sources";

/** What the schemes of one problem are made from. */
interface Setting {
  readonly body: Body;
  /** The correct digits that are asked for. */
  readonly digits: number;
  readonly outputOrder: number;
}

/** The integrands of Q exceed their integrals by elongationⁿ. T bears the loss of about four digits more than a number has. */
const BEARABLE_LOSS = { double: 20, doubleDouble: 37 };

/** The cancellation-free integrals leave no digit once |s| times the focal distance is above this. */
const BEARABLE_FOCUS = { double: 60, doubleDouble: 125 };

/** The decades that χₙ may span, with room left for its factors and for the splitting of a double-double. */
const RANGE = 270;

/** No memory or patience would reach beyond this order. */
const HIGHEST_ORDER = 500;

/** On a more slender spheroid, integrals that cancel need more nodes than they save work. */
const PLAIN_ELONGATION = 4;

/** Discrete sources do badly on a body whose length and width are closer than this. */
const SLENDER = 2;

function settingOf(problem: NullFieldProblem): Setting {
  const body = bodyOf(problem);
  const digits = Math.max(2, -Math.log10(demandOf(body, problem.tolerance).aim));
  return { body, digits, outputOrder: problem.outputOrder ?? 0 };
}

/** The order at which ψₙ(x)² has fallen by so many digits. */
const orderBeyond = (x: number, digits: number): number => Math.ceil(x + 0.45 * digits * Math.cbrt(x));

/** The internal field counts for more, the further the body is from a sphere. */
export function naturalOrder(body: Body, digits: number): number {
  const eccentricity = Math.sqrt(1 - elongation(body) ** -2);
  const excess = Math.max(0, Math.hypot(body.s.re, body.s.im) - 1);
  const x = body.profile.circumscribedRadius * (1 + 0.85 * eccentricity * excess);
  return orderBeyond(x, digits) + 1;
}

/** The highest order at which χₙ(x) ≈ (2n − 1)!!/xⁿ is in range all over the surface. */
export function orderInRange({ profile }: Body): number {
  let order = 0;
  for (let decades = 0; decades < RANGE && order < HIGHEST_ORDER; order++) {
    decades += Math.max(0, Math.log10((2 * order + 1) / profile.inscribedRadius));
  }
  return order - 3;
}

/** The order up to which integrals that cancel keep so many digits. */
function bearableOrder(body: Body, precisely: boolean, digits: number): number {
  return Math.floor(
    (BEARABLE_LOSS[precisely ? "doubleDouble" : "double"] - digits) / Math.log10(elongation(body)),
  );
}

/** The nodes that integrate the functions of waves about the origin. */
export function nodesAboutOrigin(body: Body, order: number, precisely: boolean): number {
  const { edges, mirrored, ripple } = body.profile;
  const shape = 0.75 + (precisely ? 0.5 : 0.25) * Math.sqrt(elongation(body));
  const detail = (0.8 * order + 2 * ripple + 4) * (edges.length > 0 ? 1.3 : 1);
  return Math.ceil(shape * detail * (mirrored ? 1 : 2));
}

/** The orders that a slender spheroid of high contrast needs in addition, when they are weighted for neighbours. */
function ordersForNeighbours({ body, digits, outputOrder }: Setting): number {
  const contrast = Math.min(1, abs(sub(mul(body.s, body.s), ONE)) / 4);
  return body.kind === "spheroid" && outputOrder > 0
    ? Math.round(digits * contrast * (1 - 1 / elongation(body)))
    : 0;
}

function localised(name: keyof typeof LOCALISED, setting: Setting): Scheme {
  const { body, digits, outputOrder } = setting;
  const { precisely, cancellationFree, slowness } = LOCALISED[name];
  const { ripple, edges, mirrored } = body.profile;
  const lastOrder = orderInRange(body);
  // The last rows of T are the least accurate, so the order is above the caller's, as far as the scheme bears.
  const bearable = cancellationFree ? lastOrder : bearableOrder(body, precisely, digits + 3);
  const wanted = Math.min(outputOrder + 2, bearable, lastOrder);
  const split = mirrored ? 1 : 2;
  return {
    method: precisely ? "double-double" : "null-field",
    firstOrder: Math.max(naturalOrder(body, digits) + ordersForNeighbours(setting), ripple + 2, wanted),
    lastOrder,
    step: ripple,
    keepsReciprocity: edges.length === 0,
    blockOrder: (order) => order,
    nodesFor: (order) => nodesAboutOrigin(body, order, precisely),
    work(m, order, nodes): ReturnType<Scheme["work"]> {
      const size = blockSize(m, order) / 2;
      return {
        setUp: slowness * split * nodes * size * (32 * size + 300),
        solve: LOCALISED[precisely ? "double-double" : "plain"].slowness * 22 * split ** 2 * size ** 3,
      };
    },
    discretise: (highestOrder, nodes, engine) =>
      precisely
        ? discretisePrecisely(body, cancellationFree, highestOrder, nodes)
        : discretise(body, nullFieldMatrices(body, cancellationFree, highestOrder, nodes, engine), engine),
  };
}

function distributed({ body, digits, outputOrder }: Setting): Scheme {
  const { circumscribedRadius: x, mirrored } = body.profile;
  const order = Math.max(orderBeyond(x, 2 * digits + 2) + 2, Math.min(outputOrder, orderInRange(body)));
  const index = Math.max(1, Math.hypot(body.s.re, body.s.im));
  const split = mirrored ? 1 : 2;
  return {
    method: "discrete-sources",
    firstOrder: 2 * Math.ceil((0.7 * index * x + 2 * digits + 4) / 2),
    lastOrder: HIGHEST_ORDER,
    step: 4,
    keepsReciprocity: true,
    blockOrder: () => order,
    nodesFor: (sources) => Math.ceil(split * (1.2 * sources + 40 + 6 * elongation(body))),
    work: (m, sources, nodes) => ({
      setUp: 1000 * order * nodes,
      solve: sources * nodes * (64 * split * (sources + 2 * order) + 8000 + 40 * lowestOrder(m)),
    }),
    discretise: (_, nodes, engine) => discretiseWithSources(body, order, nodes, engine),
  };
}

export function schemeOf(name: SchemeName, problem: NullFieldProblem): Scheme {
  const setting = settingOf(problem);
  return name === "discrete-sources" ? distributed(setting) : localised(name, setting);
}

/** The scheme with plain integrals, the one for spheroids, or both, by how well the plain ones will do. */
function localisedSchemes(
  { body, digits, outputOrder }: Setting,
  precisely: boolean,
  forced: boolean,
): SchemeName[] {
  const [plain, forSpheroids]: SchemeName[] = precisely
    ? ["double-double", "double-double cancellation-free"]
    : ["plain", "cancellation-free"];
  const order = naturalOrder(body, digits);
  const { circumscribedRadius, inscribedRadius } = body.profile;
  const focus = Math.max(1, abs(body.s)) * Math.sqrt(circumscribedRadius ** 2 - inscribedRadius ** 2);
  const promising = focus <= BEARABLE_FOCUS[precisely ? "doubleDouble" : "double"];
  const names = body.kind === "spheroid" && (promising || forced) ? [forSpheroids] : [];
  const safe = Math.max(order, outputOrder) + 4 <= bearableOrder(body, precisely, digits + 2);
  if (safe && elongation(body) <= PLAIN_ELONGATION) return [plain, ...names];
  return order <= bearableOrder(body, precisely, 0) || (forced && names.length === 0)
    ? [...names, plain]
    : names;
}

/** The schemes that are worth a try, in the order of their cost. */
export function schemesFor(problem: NullFieldProblem): SchemeName[] {
  const { method } = problem;
  const setting = settingOf(problem);
  if (method === "discrete-sources") return [method];
  if (method) return localisedSchemes(setting, method === "double-double", true);

  const names = [false, true].flatMap((precisely) => localisedSchemes(setting, precisely, false));
  const { halfLength, halfWidth } = setting.body.profile;
  return Math.max(halfLength / halfWidth, halfWidth / halfLength) < SLENDER
    ? names
    : [...names, "discrete-sources"];
}
