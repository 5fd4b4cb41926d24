// The orders, node counts and costs here are first guesses, fitted to measurements. The search corrects them.
import { abs, mul, ONE, sub } from "../../math/complex.js";
import { demandOf } from "./accuracy.js";
import { type Body, bodyOf, elongation, type NullFieldProblem } from "./body.js";
import { discretiseWithSources } from "./discrete-sources.js";
import { discretisePrecisely } from "./double-double/discretise.js";
import { discretise, nullFieldMatrices } from "./localised-sources.js";
import type { Scheme } from "./scheme.js";
import { blockSize, lowestOrder } from "./wave-classes.js";

export type SchemeName = "plain" | "cancellation-free" | "discrete-sources" | "double-double";

/** What the schemes of one problem are made from. */
interface Setting {
  readonly body: Body;
  /** The correct digits that are asked for. */
  readonly digits: number;
  readonly outputOrder: number;
}

/** The integrands of Q exceed their integrals by elongationⁿ. T bears the loss of about four digits more than a number has. */
const BEARABLE_LOSS = { plain: 20, "double-double": 37 };

/** The decades that χₙ may span, with room left for its factors and for the splitting of a double-double. */
const RANGE = 270;

/** No memory or patience would reach beyond this order. */
const HIGHEST_ORDER = 500;

/** Discrete sources do badly on a body whose length and width are closer than this. */
const SLENDER = 2;

/** How much slower than a tuned product is an operation of each scheme, as measured. */
const SLOWNESS = { plain: 1.5, "cancellation-free": 4, "double-double": 14 };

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

/** The order up to which a scheme that cancels keeps so many digits. */
function bearableOrder(body: Body, name: keyof typeof BEARABLE_LOSS, digits: number): number {
  return Math.floor((BEARABLE_LOSS[name] - digits) / Math.log10(elongation(body)));
}

/** The nodes that integrate the functions of waves about the origin. */
export function nodesAboutOrigin(body: Body, order: number, precisely: boolean): number {
  const { edges, mirrored, ripple } = body.profile;
  const shape = 0.75 + (precisely ? 0.6 : 0.25) * Math.sqrt(elongation(body));
  const detail = (0.8 * order + 2 * ripple + 4) * (edges.length > 0 ? 1.3 : 1);
  return Math.ceil(shape * detail * (mirrored ? 1 : 2));
}

function localised(
  name: Exclude<SchemeName, "discrete-sources">,
  { body, digits, outputOrder }: Setting,
): Scheme {
  const { ripple, edges, mirrored } = body.profile;
  const lastOrder = orderInRange(body);
  // The last rows of T are the least accurate, so the order is above the caller's, as far as the scheme bears.
  const bearable = name === "cancellation-free" ? lastOrder : bearableOrder(body, name, digits + 3);
  // Weighted for neighbours, the orders of a slender spheroid of high contrast fall off more slowly.
  const contrast = Math.min(1, abs(sub(mul(body.s, body.s), ONE)) / 4);
  const slower =
    name === "cancellation-free" && outputOrder > 0 ? digits * contrast * (1 - 1 / elongation(body)) : 0;
  const wanted = Math.min(outputOrder + 2, bearable, lastOrder);
  return {
    method: name === "double-double" ? name : "null-field",
    firstOrder: Math.max(naturalOrder(body, digits) + Math.round(slower), ripple + 2, wanted),
    lastOrder,
    step: ripple,
    keepsReciprocity: edges.length === 0,
    blockOrder: (order) => order,
    nodesFor: (order) => nodesAboutOrigin(body, order, name === "double-double"),
    work(m, order, nodes): ReturnType<Scheme["work"]> {
      const size = blockSize(m, order) / 2;
      const split = mirrored ? 1 : 2;
      return {
        setUp: SLOWNESS[name] * split * nodes * size * (32 * size + 300),
        solve: SLOWNESS[name === "double-double" ? name : "plain"] * 22 * split ** 2 * size ** 3,
      };
    },
    discretise: (highestOrder, nodes, engine) =>
      name === "double-double"
        ? discretisePrecisely(body, highestOrder, nodes)
        : discretise(
            body,
            nullFieldMatrices(body, name === "cancellation-free", highestOrder, nodes, engine),
            engine,
          ),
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

/** The schemes that are worth a try, in the order of their cost. */
export function schemesFor(problem: NullFieldProblem): SchemeName[] {
  const { method } = problem;
  if (method !== undefined && method !== "null-field") return [method];
  const { body, digits, outputOrder } = settingOf(problem);
  const { halfLength, halfWidth } = body.profile;
  const order = naturalOrder(body, digits);
  const names: SchemeName[] = [];
  if (body.kind === "spheroid") {
    if (Math.max(order, outputOrder) + 4 <= bearableOrder(body, "plain", digits + 2)) names.push("plain");
    names.push("cancellation-free");
  } else if (order <= bearableOrder(body, "plain", 0) || method !== undefined) names.push("plain");
  if (method !== undefined) return names;

  if (order <= bearableOrder(body, "double-double", 0)) names.push("double-double");
  if (Math.max(halfLength / halfWidth, halfWidth / halfLength) >= SLENDER) names.push("discrete-sources");
  return names;
}
