import type { Site } from "../../waves/site.js";
import type { Port } from "../cluster.js";

/**
 * Integers in a link, which joins one site to a run of others: the first site, the start and the length of the run,
 * the highest order taken at the first and at the others, and the highest |m| about the line between them.
 */
export const LINK = 6;

/** Above this order the tables of one pair outgrow the kernel's memory. */
export const HIGHEST_ORDER = 300;

/** Above this order the shifts of all links come from Gaunt's sums, whose time counts. */
const SUMMED_ORDER = 48;

/** The translations that make up a product. Sites are numbered: the ports, then the hubs. */
export interface Plan {
  readonly ports: readonly Port[];
  /** Expansions that each stand for a group of ports. */
  readonly hubs: readonly Site[];
  /** Each serves both directions, unless `oneWay`: then only the first site receives. */
  readonly links: Int32Array;
  readonly oneWay?: boolean;
  /** Links from each hub to each site that it holds, a list for each generation from the smallest hubs up. */
  readonly generations: readonly Int32Array[];
  /** About how long one core takes for two columns. */
  readonly seconds: number;
}

/** Real products in the rotation of one vector of this order, to or from |m| ≤ width. */
function rotationTerms(order: number, width: number): number {
  const full = (width * (2 * width * width + 6 * width + 7)) / 3;
  return full + (order - width) * ((width + 0.5) * (order + width + 1) + width + 1);
}

/** Complex products in the shift of one vector. */
function shiftTerms(first: number, second: number, width: number): number {
  const lost = (width - 1) * width * ((first + second) / 2 - (2 * width - 1) / 6);
  return first * second + 2 * (width * first * second - lost);
}

/** The time of one core for both directions of a pair and two columns, fitted to the kernel. */
export function pairSeconds(first: number, second: number, width: number = Math.min(first, second)): number {
  const rotations = rotationTerms(first, width) + rotationTerms(second, width);
  const harmonics = first * (first + 2) + second * (second + 2);
  const narrow = Math.min(first, second);
  const sums = narrow > SUMMED_ORDER ? narrow ** 3 * (4 * Math.max(first, second) - 3 * narrow) : 0;
  return 1e-9 * (140 + 9 * harmonics + 2 * rotations + 3.6 * shiftTerms(first, second, width) + 0.06 * sums);
}

/** A list of links that grows at its end, and can be cut back. */
export class LinkList {
  length = 0;
  #values = new Int32Array(8 * LINK);

  add(first: number, start: number, count: number, firstOrder: number, order: number, width: number): void {
    if (this.#values.length === LINK * this.length) {
      const larger = new Int32Array(2 * this.#values.length);
      larger.set(this.#values);
      this.#values = larger;
    }
    const values = this.#values;
    const at = LINK * this.length++;
    values[at] = first;
    values[at + 1] = start;
    values[at + 2] = count;
    values[at + 3] = firstOrder;
    values[at + 4] = order;
    values[at + 5] = width;
  }

  /** A link that cuts nothing off. */
  addExact(first: number, start: number, count: number): void {
    if (count > 0) this.add(first, start, count, HIGHEST_ORDER, HIGHEST_ORDER, HIGHEST_ORDER);
  }

  toArray(): Int32Array {
    return this.#values.slice(0, LINK * this.length);
  }
}

/** Every pair of ports. */
export function pairwisePlan(ports: readonly Port[]): Plan {
  const links = new LinkList();
  for (let i = 1; i < ports.length; i++) links.addExact(i, 0, i);
  return { ports, hubs: [], links: links.toArray(), generations: [], seconds: pairwiseSeconds(ports) };
}

/** One port with each of the others. */
export function starPlan(centre: Port, others: readonly Port[]): Plan {
  const links = new LinkList();
  for (let i = 1; i <= others.length; i++) links.addExact(i, 0, 1);
  const seconds = others.reduce((sum, { order }) => sum + pairSeconds(centre.order, order), 0);
  return { ports: [centre, ...others], hubs: [], links: links.toArray(), generations: [], seconds };
}

/** The waves that arrive at some of the ports from all the others. */
export function rowsPlan(ports: readonly Port[], rows: readonly number[]): Plan {
  const links = new LinkList();
  for (const row of rows) {
    links.addExact(row, 0, row);
    links.addExact(row, row + 1, ports.length - row - 1);
  }
  const seconds = (pairwiseSeconds(ports) * rows.length) / ports.length;
  return { ports, hubs: [], links: links.toArray(), oneWay: true, generations: [], seconds };
}

/** The time of `pairwisePlan` for two columns. */
export function pairwiseSeconds(ports: readonly Port[]): number {
  const counts = new Map<number, number>();
  for (const { order } of ports) counts.set(order, (counts.get(order) ?? 0) + 1);
  let seconds = 0;
  for (const [first, many] of counts) {
    for (const [second, others] of counts) {
      seconds += 0.5 * many * (first === second ? others - 1 : others) * pairSeconds(first, second);
    }
  }
  return seconds;
}
