import type { Engine } from "../../linalg/engine.js";
import type { ComplexMatrix } from "../../linalg/matrix.js";
import type { WaveKind } from "../../math/bessel.js";
import type { Medium } from "../../waves/medium.js";
import { harmonicCount } from "../../waves/modes.js";
import { type Call, createWorkspace, HUB, OUTGOING, performShares, TO_FIRST, TO_SECOND } from "./kernel.js";
import { type Layout, layOut, panelsFor, type Run } from "./layout.js";
import { HARMONIC, packColumn, unpackColumn } from "./panels.js";
import type { Plan } from "./plan.js";

/** Sums of less than this many bytes are not worth sharing out. */
const LEAST_SHARED_SUM = 2 ** 22;

/** Carries out the translations of a plan in the kernel, on all the threads of the engine. */
export class PlannedProduct {
  readonly #tenant = Symbol();
  #latest?: { readonly layout: Layout; readonly panels: number };

  constructor(
    private readonly plan: Plan,
    private readonly medium: Medium,
    private readonly kind: WaveKind,
    private readonly engine: Engine,
    /** For a plan that is one rank's share: it sums the hubs over all ranks, before the links and after. */
    private readonly pool?: (values: Float64Array) => void,
  ) {}

  /** Adds the product with `from` to `to`. */
  addTo(to: ComplexMatrix, from: ComplexMatrix): void {
    const layout = this.#layOut(panelsFor(from.columns));
    const { heap, kernel } = this.engine.keep(createWorkspace);
    const doubles = new Float64Array(heap.memory.buffer);
    const { ports } = this.plan;
    const placeOf = (i: number): number => ((i >> 1) * layout.panelBytes) / 8 + ((i & 1) * HARMONIC) / 2;
    const width = 2 * this.#commonPanels(layout, from.columns);
    for (let first = 0; first < from.columns; first += width) {
      const columns = Math.min(width, from.columns - first);
      const panels = Math.ceil(columns / 2);
      kernel.clear(layout.leaving, panels * layout.panelBytes);
      for (let i = 0; i < columns; i++)
        packColumn(doubles, layout.leaving / 8 + placeOf(i), ports, from, first + i);
      this.#translate(layout, panels);
      for (let i = 0; i < columns; i++)
        unpackColumn(doubles, layout.arriving / 8 + placeOf(i), ports, to, first + i);
    }
  }

  /** Ranks must pool their hubs in step, and one with more threads may have room for fewer panels. */
  #commonPanels({ panels }: Layout, columns: number): number {
    if (!this.pool || columns <= 2) return panels;
    const votes = new Float64Array(panelsFor(columns));
    votes[Math.min(panels, votes.length) - 1] = 1;
    this.pool(votes);
    return 1 + votes.findIndex((count) => count > 0);
  }

  #poolHubs(start: number, panels: number, panelBytes: number): void {
    if (!this.pool) return;
    const { buffer } = this.engine.keep(createWorkspace).heap.memory;
    const length = HARMONIC * this.plan.hubs.reduce((sum, { order }) => sum + harmonicCount(order), 0);
    for (let panel = 1; panel <= panels; panel++) {
      this.pool(new Float64Array(buffer, start + panel * panelBytes - 8 * length, length));
    }
  }

  #layOut(panels: number): Layout {
    const workspace = this.engine.keep(createWorkspace);
    if (!this.#latest || workspace.tenant !== this.#tenant || this.#latest.panels < panels) {
      const threads = this.engine.team.size;
      const { left, right } = this.medium;
      workspace.kernel.setMedium(left.re, left.im, right.re, right.im);
      this.#latest = { layout: layOut(workspace, this.#tenant, this.plan, { panels, threads }), panels };
    }
    return this.#latest.layout;
  }

  /** Up the generations of hubs, across the links, and down again. */
  #translate(layout: Layout, panels: number): void {
    const { engine, medium, plan } = this;
    const { leaving, arriving, panelBytes, generations } = layout;
    const share = (
      mode: number,
      { address, count }: Run,
      index: number,
      read: number,
      write: number,
    ): Call[] => [
      ["setMedium", medium.left.re, medium.left.im, medium.right.re, medium.right.im],
      ["setTables", layout.constants, layout.sites, panels, panelBytes],
      ["setScratch", layout.scratch[index], ...layout.orders, panels],
      ["runLinks", mode, address, count, read, write],
    ];
    for (const runs of generations) {
      performShares(
        engine,
        runs.map((run, i) => share(HUB | TO_FIRST, run, i, leaving, leaving)),
      );
    }
    this.#poolHubs(leaving, panels, panelBytes);
    const mode = TO_FIRST | (plan.oneWay ? 0 : TO_SECOND) | (this.kind === "outgoing" ? OUTGOING : 0);
    const copyBytes = layout.panels * panelBytes;
    performShares(
      engine,
      layout.links.map((run, i) => {
        const copy = arriving + i * copyBytes;
        return [["clear", copy, panels * panelBytes], ...share(mode, run, i, leaving, copy)];
      }),
    );
    this.#sumCopies(arriving, panels * panelBytes, layout.links.length, copyBytes);
    this.#poolHubs(arriving, panels, panelBytes);
    for (const runs of generations.toReversed()) {
      performShares(
        engine,
        runs.map((run, i) => share(HUB | TO_SECOND, run, i, arriving, arriving)),
      );
    }
  }

  #sumCopies(start: number, bytes: number, copies: number, step: number): void {
    if (copies === 1) return;
    const parts = bytes < LEAST_SHARED_SUM ? 1 : copies;
    const edge = (i: number): number => 64 * Math.round((i * bytes) / parts / 64);
    performShares(
      this.engine,
      Array.from({ length: parts }, (_, i) => [
        ["sumCopies", start + edge(i), edge(i + 1) - edge(i), copies - 1, step],
      ]),
    );
  }
}
