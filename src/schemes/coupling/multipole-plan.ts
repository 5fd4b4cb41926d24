import { abs, complex } from "../../math/complex.js";
import { balanceExponents, type Medium } from "../../waves/medium.js";
import type { Site } from "../../waves/site.js";
import type { Port } from "../cluster.js";
import { type Cell, cellTree } from "./cells.js";
import { HIGHEST_ORDER, LINK, LinkList, type Plan, pairSeconds } from "./plan.js";
import { type OrderTable, Truncation } from "./truncation.js";

/** Expansions converge too slowly to use where the reaches of two cells add up to more of their distance. */
const CLOSEST = 0.9;
/** A hub is worth its own translations only if it is this much smaller than the one above, and holds so many ports. */
const HUB_STEP = 0.8;
const FEWEST_PORTS = 4;
/** Within these multiples of the cost of two distant cells, the parts of two cells cannot do much better. */
const DIRECT_SLACK = 1.5;
const EXPANDED_SLACK = 2.5;
/** But cells that are mostly empty may hold compact parts, so direct links of more seconds are always looked into. */
const LONGEST_UNPARTED = 2e-4;
/** Parts make more links, so they must save something. */
const LEAST_GAIN = 0.98;
/** The passes up and down take each translation one way, and so compute its data twice. */
const ONE_WAY_FACTOR = 1.3;

/** A cell, with what the planner knows of it. */
interface Node {
  readonly cell: Cell;
  /** Its number among the sites: that of its port, or a provisional one beyond the ports. */
  readonly site: number;
  readonly halves?: readonly [Node, Node];
  readonly orders: OrderTable;
  /** What it needs at a great distance. */
  readonly leastOrder: number;
  /** Whether it may have an expansion. */
  readonly eligible: boolean;
}

function distanceBetween({ cell: a }: Node, { cell: b }: Node): number {
  return Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2 + (a.z - b.z) ** 2);
}

function orderAt({ halves, orders, cell }: Node, distance: number): number {
  return halves ? orders.at(distance) : Math.min(cell.portOrder, orders.at(distance));
}

/** Finds the cheapest way to couple two cells: port by port, by their expansions, or by those of their parts. */
class Linker {
  readonly links = new LinkList();
  /** By their provisional numbers. */
  readonly nodes: Node[];

  constructor(
    portCount: number,
    private readonly truncation: Truncation,
  ) {
    this.nodes = new Array(portCount);
  }

  /** @param above The size of the nearest cell above that may be a hub. */
  nodeOf(cell: Cell, above: number): Node {
    const eligible = !cell.halves || (cell.size < HUB_STEP * above && cell.count >= FEWEST_PORTS);
    const next = eligible ? cell.size : above;
    const halves =
      cell.halves && ([this.nodeOf(cell.halves[0], next), this.nodeOf(cell.halves[1], next)] as const);
    const orders = this.truncation.tableFor(cell.size);
    const least = Math.min(orders.at(Infinity), halves ? HIGHEST_ORDER : cell.portOrder);
    const site = halves ? this.nodes.length : cell.start;
    const node = { cell, site, halves, orders, leastOrder: least, eligible };
    this.nodes[site] = node;
    return node;
  }

  /** Links all the ports of a cell with each other, and returns the time that these links take. */
  within({ halves }: Node): number {
    return halves ? this.within(halves[0]) + this.within(halves[1]) + this.between(halves[0], halves[1]) : 0;
  }

  between(a: Node, b: Node): number {
    const direct = a.cell.count * b.cell.count * pairSeconds(a.cell.portOrder, b.cell.portOrder);
    const distance = distanceBetween(a, b);
    let [expanded, orderA, orderB, width] = [Infinity, 0, 0, 0];
    if (a.eligible && b.eligible && a.cell.reach + b.cell.reach < CLOSEST * distance) {
      orderA = orderAt(a, distance - b.cell.size);
      orderB = orderAt(b, distance - a.cell.size);
      if (orderA + orderB < Infinity) {
        width = this.truncation.width(a.cell.size, b.cell.size, distance, Math.min(orderA, orderB));
        expanded = pairSeconds(orderA, orderB, width);
      }
    }
    const best = Math.min(direct, expanded);
    const parted =
      a.halves && (!b.halves || (a.eligible === b.eligible ? a.cell.reach >= b.cell.reach : b.eligible))
        ? a
        : b;
    const floor = pairSeconds(a.leastOrder, b.leastOrder);
    const enough =
      best === direct ? Math.min(DIRECT_SLACK * floor, LONGEST_UNPARTED) : EXPANDED_SLACK * floor;
    if (parted.halves && best > enough) {
      const mark = this.links.length;
      const other = parted === a ? b : a;
      const split = this.between(parted.halves[0], other) + this.between(parted.halves[1], other);
      if (split < LEAST_GAIN * best) return split;
      this.links.length = mark;
    }
    if (expanded < direct) this.links.add(a.site, b.site, 1, orderA, orderB, width);
    else {
      const [few, many] = a.cell.count < b.cell.count ? [a.cell, b.cell] : [b.cell, a.cell];
      for (let i = 0; i < few.count; i++) this.links.addExact(few.start + i, many.start, many.count);
    }
    return best;
  }
}

/** Makes a hub of each cell that the links use, and joins it to the nearest hubs and ports below it. */
class HubBuilder {
  readonly hubs: Site[] = [];
  readonly generations: LinkList[] = [];
  seconds = 0;
  /** By provisional number: the highest order in a link, the least gap that one spans, and the final number. */
  readonly #orders: Int32Array;
  readonly #gaps: Float64Array;
  readonly #sites: Int32Array;
  readonly #balances = new Map<string, Int32Array>();

  constructor(
    private readonly links: Int32Array,
    nodes: readonly Node[],
    private readonly ports: readonly Port[],
    private readonly wavenumber: number,
  ) {
    this.#orders = new Int32Array(nodes.length);
    this.#gaps = new Float64Array(nodes.length).fill(Infinity);
    this.#sites = Int32Array.from(nodes.keys());
    for (let at = 0; at < links.length; at += LINK) {
      const [a, b] = [nodes[links[at]], nodes[links[at + 1]]];
      if (!a.halves && !b.halves) continue;
      const gap = distanceBetween(a, b) - a.cell.size - b.cell.size;
      for (let end = 0; end < 2; end++) {
        const site = links[at + end];
        this.#orders[site] = Math.max(this.#orders[site], links[at + 3 + end]);
        this.#gaps[site] = Math.min(this.#gaps[site], gap);
      }
    }
  }

  build(root: Node): void {
    this.#visit(root, 0, Infinity);
    const { links } = this;
    for (let at = 0; at < links.length; at += LINK) {
      links[at] = this.#sites[links[at]];
      links[at + 1] = this.#sites[links[at + 1]];
    }
  }

  /**
   * Returns the sites that stand for the cell.
   * @param gap The least that a link of a hub above spans.
   */
  #visit({ halves, site, cell, orders }: Node, depth: number, gap: number): number[] {
    if (!halves) return [site];
    const used = this.#orders[site] > 0;
    const nearest = Math.min(gap, this.#gaps[site]);
    const held = halves.flatMap((half) => this.#visit(half, used ? depth + 1 : depth, nearest));
    if (!used) return held;
    const hub = this.ports.length + this.hubs.length;
    this.#sites[site] = hub;
    this.hubs.push(
      this.#hubOf(cell, Math.max(this.#orders[site], Math.min(orders.highest, orders.at(gap + cell.size)))),
    );
    this.generations[depth] ??= new LinkList();
    const orderOf = (index: number): number =>
      (this.ports[index] ?? this.hubs[index - this.ports.length]).order;
    for (const part of held) {
      this.generations[depth].addExact(hub, part, 1);
      this.seconds += ONE_WAY_FACTOR * pairSeconds(orderOf(hub), orderOf(part));
    }
    return [hub];
  }

  /** The balance only keeps numbers in range, so hubs of like size share one. */
  #hubOf({ x, y, z, size }: Cell, order: number): Site {
    const { wavenumber } = this;
    const rounded = 2 ** (Math.ceil(4 * Math.log2(size)) / 4);
    const key = `${rounded} ${order}`;
    const exponents = this.#balances.get(key) ?? balanceExponents(complex(1), rounded, order);
    this.#balances.set(key, exponents);
    return { position: [x / wavenumber, y / wavenumber, z / wavenumber], order, exponents };
  }
}

/**
 * The fast multipole method on a binary tree, with every step a rotate–shift–rotate translation. Those hold at any
 * kd, in any medium, and cost about the same for each level of a compact cluster, so the whole grows as N log N.
 * @param error Of each link, relative to its own strength.
 */
export function multipolePlan(all: readonly Port[], medium: Medium, error: number): Plan {
  const wavenumber = Math.max(abs(medium.left), abs(medium.right));
  const { ports, root } = cellTree(all, wavenumber, -Math.log(error));
  const linker = new Linker(ports.length, new Truncation(error));
  const top = linker.nodeOf(root, Infinity);
  const seconds = linker.within(top);
  const links = linker.links.toArray();
  const builder = new HubBuilder(links, linker.nodes, ports, wavenumber);
  builder.build(top);
  const generations = builder.generations.map((list) => list.toArray()).reverse();
  return { ports, hubs: builder.hubs, links, generations, seconds: seconds + builder.seconds };
}
