import { Refusal } from "../../config/diagnostic.js";
import { type Heap, LARGEST_HEAP } from "../../linalg/kernel.js";
import { powerOfTwo } from "../../math/power-of-two.js";
import { harmonicCount } from "../../waves/modes.js";
import type { Site } from "../../waves/site.js";
import type { Workspace } from "./kernel.js";
import { HARMONIC } from "./panels.js";
import { LINK, type Plan, pairSeconds } from "./plan.js";

/** Doubles in the kernel's record of a site: its position; then, as integers, its order, vector and balance. */
const SITE = 5;
/** Further panels save nothing on the data of a pair, and crowd the cache. */
const MOST_PANELS = 8;
/** Further panels are taken only within this much memory. */
const PANEL_BUDGET = 2 ** 28;
/** Less work than this does not repay a message to another thread. */
const LEAST_SHARE_SECONDS = 4e-4;
/** Each allocation is rounded up to a cache line; there are far fewer than this allows for. */
const SLACK_BYTES = 2 ** 16;

/** Consecutive links in the heap. */
export interface Run {
  readonly address: number;
  readonly count: number;
}

/** A plan in the kernel's memory. */
export interface Layout {
  readonly panels: number;
  readonly panelBytes: number;
  readonly constants: number;
  readonly sites: number;
  /** The highest order and the next highest, which size the scratch. */
  readonly orders: readonly [wide: number, narrow: number];
  /** One for each share of the work. */
  readonly scratch: readonly number[];
  readonly leaving: number;
  /** Each share adds to a copy of its own; they lie `panels · panelBytes` apart from here on. */
  readonly arriving: number;
  /** Split into shares of like cost. */
  readonly links: readonly Run[];
  readonly generations: readonly (readonly Run[])[];
}

function sumOf<Item>(items: readonly Item[], measure: (item: Item) => number): number {
  return items.reduce((sum, item) => sum + measure(item), 0);
}

function highestOrders(sites: readonly Site[]): [number, number] {
  let [wide, narrow] = [0, 0];
  for (const { order } of sites) {
    narrow = Math.max(narrow, Math.min(wide, order));
    wide = Math.max(wide, order);
  }
  return [wide, narrow];
}

function writeSites(heap: Heap, sites: readonly Site[], balances: ReadonlySet<Int32Array>): number {
  const steps = heap.doubles(sumOf([...balances], ({ length }) => length));
  const addresses = new Map<Int32Array, number>();
  let at = 0;
  for (const exponents of balances) {
    addresses.set(exponents, steps.byteOffset + 8 * at);
    for (let n = 1; n < exponents.length; n++) {
      steps[at + n] = powerOfTwo((n > 1 ? exponents[n - 1] : 0) - exponents[n]);
    }
    at += exponents.length;
  }
  const doubles = heap.doubles(SITE * sites.length);
  const integers = new Uint32Array(doubles.buffer, doubles.byteOffset, 2 * doubles.length);
  let vector = 0;
  for (const [i, { position, order, exponents }] of sites.entries()) {
    doubles.set(position, SITE * i);
    integers.set([order, vector, addresses.get(exponents) as number], 2 * SITE * i + 6);
    vector += 8 * HARMONIC * harmonicCount(order);
  }
  return doubles.byteOffset;
}

/** The time of the links so far, after each. A run is judged by the site in its middle. */
function runningSeconds(links: Int32Array, sites: readonly Site[]): Float64Array {
  const running = new Float64Array(links.length / LINK);
  for (let i = 0, at = 0, total = 0; i < running.length; i++, at += LINK) {
    const first = Math.min(links[at + 3], sites[links[at]].order);
    const second = Math.min(links[at + 4], sites[links[at + 1] + (links[at + 2] >> 1)].order);
    total += links[at + 2] * pairSeconds(first, second, Math.min(first, second, links[at + 5]));
    running[i] = total;
  }
  return running;
}

/** Consecutive links of one first site stay in one share, so that no two threads write to a hub. */
function writeLinks(
  heap: Heap,
  links: Int32Array,
  sites: readonly Site[],
  panels: number,
  most: number,
): Run[] {
  const copy = heap.integers(links.length);
  copy.set(links);
  const count = links.length / LINK;
  if (most === 1) return [{ address: copy.byteOffset, count }];
  const running = runningSeconds(links, sites);
  const total = running.at(-1) ?? 0;
  const shares = Math.max(1, Math.min(most, Math.floor((total * panels) / LEAST_SHARE_SECONDS)));
  const runs: Run[] = [];
  for (let start = 0, end = 0; runs.length < shares; start = end) {
    const due = runs.length + 1 === shares ? Infinity : (total * (runs.length + 1)) / shares;
    while (end < count && (running[end] <= due || links[LINK * end] === links[LINK * (end - 1)])) end++;
    runs.push({ address: copy.byteOffset + 4 * LINK * start, count: end - start });
  }
  return runs;
}

function tooLarge(bytes: number): Refusal {
  return new Refusal({
    code: "too-large",
    cause: `The coupling of this cluster needs ${(bytes / 2 ** 30).toFixed(1)} GB in WebAssembly, which ends at 4 GB.`,
    remedy: "Use fewer particles or a lower order, or allow a larger residual.",
  });
}

/** How many panels to take at once for so many columns, if memory allows. */
export function panelsFor(columns: number): number {
  return Math.min(MOST_PANELS, Math.ceil(columns / 2));
}

/**
 * Takes the workspace over, and writes a plan into it. Memory may allow fewer panels and threads than are offered.
 * @throws Refusal
 */
export function layOut(
  workspace: Workspace,
  tenant: symbol,
  plan: Plan,
  offered: { readonly panels: number; readonly threads: number },
): Layout {
  const sites = [...plan.ports, ...plan.hubs];
  const balances = new Set(sites.map(({ exponents }) => exponents));
  const orders = highestOrders(sites);
  const panelBytes = 8 * HARMONIC * sumOf(sites, ({ order }) => harmonicCount(order));
  const affordable = Math.floor(PANEL_BUDGET / (panelBytes * (offered.threads + 1)));
  const panels = Math.max(1, Math.min(offered.panels, affordable));
  const constantBytes = workspace.kernel.constantBytes(orders[0]);
  const scratchBytes = workspace.kernel.setScratch(0, ...orders, panels);
  const shareBytes = scratchBytes + panels * panelBytes;
  const fixedBytes =
    SLACK_BYTES +
    constantBytes +
    panels * panelBytes +
    8 * (SITE * sites.length + sumOf([...balances], ({ length }) => length)) +
    sumOf([plan.links, ...plan.generations], ({ byteLength }) => byteLength);
  const threads = Math.min(
    offered.threads,
    Math.floor((LARGEST_HEAP - SLACK_BYTES - fixedBytes) / shareBytes),
  );
  if (threads < 1) throw tooLarge(fixedBytes + shareBytes);

  workspace.lease(tenant, fixedBytes + threads * shareBytes);
  const { heap, kernel } = workspace;
  const constants = heap.allocate(constantBytes);
  kernel.fillConstants(constants, orders[0]);
  return {
    panels,
    panelBytes,
    constants,
    orders,
    sites: writeSites(heap, sites, balances),
    links: writeLinks(heap, plan.links, sites, panels, threads),
    generations: plan.generations.map((links) => writeLinks(heap, links, sites, panels, threads)),
    scratch: Array.from({ length: threads }, () => heap.allocate(scratchBytes)),
    leaving: heap.allocate(panels * panelBytes),
    arriving: heap.allocate(threads * panels * panelBytes),
  };
}
