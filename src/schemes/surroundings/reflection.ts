import type { Backend } from "../../linalg/backend.js";
import { block, type ComplexMatrix, zeros } from "../../linalg/matrix.js";
import { type Anchor, groupsOf } from "./anchor.js";
import { DECAYED } from "./contour.js";
import { DegreeOrder, HalfBlock } from "./half-block.js";
import { type Link, LinkProduct } from "./links.js";
import { type Placement, SommerfeldIntegrals } from "./sommerfeld.js";
import type { Band, Spectrum, Taper } from "./spectrum.js";
import { WAYS } from "./stack.js";

/**
 * A table over the lateral distance ρ has panels of so many Chebyshev points. A panel spans at most `share` of its
 * distance from the singularities at ρ = ±i · detour, and `radians` of the fastest wave, which leaves 1e-11.
 */
const TABLE = { points: 24, share: 0.7, radians: 12 };
/** Nearer than this many detours, a taper would end no sooner than the waves decay, so all share one rule. */
const NEAR = 4;
/** Entries (of 16 bytes) that are kept from one product to the next; the rest are made anew for each. */
const KEPT_ENTRIES = 1e8;
/** Entries in one batch of blocks. */
const BATCH_ENTRIES = 2e6;

/** Links of one layout, and the means to make their blocks. */
interface Batch {
  readonly links: readonly Link[];
  readonly product: LinkProduct;
  readonly entries: number;
  readonly make: () => ComplexMatrix;
  kept?: ComplexMatrix;
}

const placementOf = ({ target, source, distance }: Link): Placement => ({
  target: target.position[2],
  source: source.position[2],
  distance,
});

/** The balance of the smallest site, in which no other's waves overflow. */
function commonModes(anchors: readonly Anchor[]): DegreeOrder {
  return new DegreeOrder(anchors.reduce((least, anchor) => (anchor.radius < least.radius ? anchor : least)));
}

/** Column j holds the barycentric weights of the table's points at x[j], which lies in [−1, 1]. */
function interpolationWeights(points: readonly number[], xs: readonly number[]): ComplexMatrix {
  const weights = zeros(points.length, xs.length);
  for (const [j, x] of xs.entries()) {
    const terms = points.map(
      (point, i) =>
        ((i % 2 === 0 ? 1 : -1) * Math.sqrt(1 - point * point)) / (x - point || Number.EPSILON ** 2),
    );
    const sum = terms.reduce((total, term) => total + term, 0);
    for (const [i, term] of terms.entries()) weights.data[2 * (i + j * points.length)] = term / sum;
  }
  return weights;
}

/** The coupling of some links through the layers. Links between equal heights share a table over their distance. */
export class Reflection {
  private readonly batches: Batch[] = [];
  private room = KEPT_ENTRIES;

  /** @param summed As in `Spectrum.rule`. */
  constructor(
    private readonly spectrum: Spectrum,
    links: readonly Link[],
    private readonly backend: Backend,
    private readonly summed?: Taper,
  ) {
    const kinds = groupsOf(links, ({ target, source, distance }) => {
      const cut = target === source && distance === 0 ? spectrum.cutFor(target) : undefined;
      return `${target.layer} ${source.layer} ${target.order} ${source.order} ${distance === 0} ${cut}`;
    });
    for (const kind of kinds) {
      const [rows, columns] = (["target", "source"] as const).map((end) =>
        commonModes(kind.map((link) => link[end])),
      );
      const layout = new HalfBlock(rows, columns, kind[0].distance === 0);
      const near = NEAR * this.bandOf(kind).detour;
      const octave = ({ distance }: Link): number => Math.max(0, Math.ceil(Math.log2(distance / near)));
      for (const band of groupsOf(kind, octave)) this.addBand(band, layout);
    }
  }

  private bandOf(links: readonly Link[]): Band {
    const { stack } = this.spectrum;
    const [{ target: first, source: second, distance: apart }] = links;
    const extent = { nearest: Infinity, span: 0, detour: Infinity, height: 0, radii: 0 };
    const farthest = ({ layer, position }: Anchor): number =>
      Math.max(...WAYS.map((way) => stack.ahead(layer, position[2], way)).filter(Number.isFinite));
    const heights = new Map<Anchor, number>();
    const heightOf = (anchor: Anchor): number =>
      heights.get(anchor) ?? (heights.set(anchor, farthest(anchor)).get(anchor) as number);
    for (const { target, source, distance } of links) {
      const detour = stack.detour(target.position[2], source.position[2]);
      extent.nearest = Math.min(extent.nearest, distance);
      extent.span = Math.max(extent.span, distance);
      extent.detour = Math.min(extent.detour, detour);
      extent.height = Math.max(extent.height, detour, heightOf(target) + heightOf(source));
      extent.radii = Math.max(extent.radii, target.radius + source.radius);
    }
    const cut = first === second && apart === 0 ? this.spectrum.cutFor(first) : undefined;
    return { ...extent, layers: [first.layer, second.layer], orders: first.order + second.order, cut };
  }

  private addBand(links: readonly Link[], layout: HalfBlock): void {
    const { spectrum, backend } = this;
    const band = this.bandOf(links);
    const rule = spectrum.rule(band, this.summed);
    // Its tables are large, and are needed again only for blocks that are not kept.
    let integrals: SommerfeldIntegrals | undefined;
    const integrate = (placements: readonly Placement[]): ComplexMatrix => {
      integrals ??= new SommerfeldIntegrals(spectrum.stack, band.layers, layout, rule, backend);
      return integrals.at(placements);
    };
    const product = new LinkProduct(layout);
    const add = (some: readonly Link[], blocksOf: (part: readonly Link[]) => ComplexMatrix): void => {
      const size = Math.ceil(BATCH_ENTRIES / layout.size);
      for (let first = 0; first < some.length; first += size) {
        const part = some.slice(first, first + size);
        const batch: Batch = {
          links: part,
          product,
          entries: layout.size * part.length,
          make: () => blocksOf(part),
        };
        this.room -= batch.entries;
        if (this.room >= 0) batch.kept = batch.make();
        this.batches.push(batch);
      }
    };

    const panels = this.panelsOf(links, band);
    const points = Array.from({ length: TABLE.points }, (_, i) =>
      Math.cos((Math.PI * (i + 0.5)) / TABLE.points),
    );
    const tabulated = panels
      .filter(
        (panel) => panel.length > TABLE.points || panel[0].distance === panel[panel.length - 1].distance,
      )
      .map((panel) => {
        const [low, high] = [panel[0].distance, panel[panel.length - 1].distance];
        return { panel, middle: (low + high) / 2, half: (high - low) / 2, nodes: high > low ? points : [0] };
      })
      .filter(({ panel }) => panel.length > 1);
    const placements = tabulated.flatMap(({ panel, middle, half, nodes }) =>
      nodes.map((x) => ({ ...placementOf(panel[0]), distance: middle + half * x })),
    );
    const tables = placements.length > 0 ? integrate(placements) : zeros(layout.size, 0);
    let column = 0;
    for (const { panel, middle, half, nodes } of tabulated) {
      const table = block(tables, 0, column, layout.size, nodes.length);
      column += nodes.length;
      add(panel, (part) => {
        const blocks = zeros(layout.size, part.length);
        const xs = part.map(({ distance }) => (distance - middle) / (half || 1));
        backend.multiply(blocks, table, interpolationWeights(nodes, xs));
        return blocks;
      });
    }
    const shared = new Set(tabulated.map(({ panel }) => panel));
    add(panels.filter((panel) => !shared.has(panel)).flat(), (part) => integrate(part.map(placementOf)));
    integrals = undefined;
  }

  /** Runs of links between the same two heights, by rising distance, each within the reach of one table. */
  private panelsOf(links: readonly Link[], band: Band): Link[][] {
    const { stack } = this.spectrum;
    const panels: Link[][] = [];
    for (const level of groupsOf(
      links,
      ({ target, source }) => `${target.position[2]} ${source.position[2]}`,
    )) {
      const detour = stack.detour(level[0].target.position[2], level[0].source.position[2]);
      const fastest =
        level.length > 1
          ? (this.summed?.to ?? stack.singularReach(DECAYED / Math.max(band.nearest, detour)))
          : 0;
      let end = -1;
      for (const link of level.sort((a, b) => a.distance - b.distance)) {
        if (link.distance > end) {
          end =
            link.distance + Math.min(TABLE.share * Math.max(link.distance, detour), TABLE.radians / fastest);
          panels.push([]);
        }
        panels[panels.length - 1].push(link);
      }
    }
    return panels;
  }

  /** to += G · from */
  addTo(to: ComplexMatrix, from: ComplexMatrix): void {
    for (const { links, product, kept, make } of this.batches) product.addTo(to, from, links, kept ?? make());
  }

  /** matrix += G */
  addMatrix(matrix: ComplexMatrix): void {
    for (const { links, product, kept, make } of this.batches)
      product.addMatrix(matrix, links, kept ?? make());
  }
}
