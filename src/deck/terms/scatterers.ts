import { parse } from "#generated/grammar/terms";
import type { Diagnostic, SourceLocation } from "../../config/diagnostic.js";
import type { Material } from "../../config/material.js";
import type { ImportedParticle, MultipoleRange, Particle, Scatterer } from "../../config/particle.js";
import type { EulerAngles } from "../../math/geometry.js";
import { quoted } from "../did-you-mean.js";
import type { Findings } from "../findings.js";
import { degreesWarning } from "./direction-keywords.js";
import { layeredSphere } from "./layered-sphere.js";
import type { MaterialCatalogue } from "./material-catalogue.js";
import type { NumberedList } from "./numbered-list.js";
import { takePoint } from "./problem-keywords.js";
import type { DeckSettings, Mutable } from "./settings.js";
import type { DefinedShape } from "./shapes.js";
import { checkStatedRadius } from "./stated-radius.js";
import { type DeckLine, Statement } from "./statement.js";

const USAGE = "MATERIAL x y z R, or CORE@COAT x y z R r, or TFi x y z R [α β γ [d]], or SHi x y z R [α β γ]";

/** A label, x, y, z and R. */
const SHORTEST_ROW = 5;

/** All that the rows of Scatterers may refer to. */
export interface Definitions {
  readonly host: Material;
  readonly materials: MaterialCatalogue;
  readonly tMatrixFiles: NumberedList<ImportedParticle>;
  readonly shapes: NumberedList<DefinedShape>;
  readonly selections: NumberedList<MultipoleRange[]>;
}

export interface Cluster {
  readonly particles: readonly Particle[];
  readonly scatterers: readonly Scatterer[];
}

interface Label {
  readonly names: readonly string[];
  readonly selection?: number;
}

type Body = Pick<Scatterer, "radius" | "orientation" | "blankedAspect"> & { readonly particle: Particle };

/** Commas part a row's numbers, as in Fortran, unless blanks part them too: then 10,5 may be one number. */
function refuseDecimalComma(statement: Statement): void {
  if (!statement.source.text.includes(",")) return;
  const written = statement.source.text.replace(/#.*/, "");
  const suspect = /(?<=\s)[+-]?\d+,\d+(?:[ed][+-]?\d+)?(?=\s|$)/i.exec(written);
  if (!suspect || written.trim().split(/\s+/).length < SHORTEST_ROW) return;
  const cause = `The comma in ${quoted(suspect[0])} could be a decimal mark, or could part two numbers.`;
  const remedy = "Write decimals with a point, and put blanks between numbers.";
  const location = { ...statement.location, column: suspect.index + 1 };
  throw statement.refusal({ code: "ambiguous-comma", cause, remedy }, location);
}

/** Reads rows of Scatterers. Equal spheres come out as one object, as do rows with one TFi or SHi. */
class ScattererReader {
  /** The index of each particle in use. */
  readonly particles = new Map<Particle, number>();
  private readonly labels = new Map<string, Label | undefined>();
  private readonly spheres = new Map<string, Particle>();
  private readonly warned = new Set<string>();

  constructor(
    private readonly deck: DeckSettings,
    private readonly definitions: Definitions,
    private readonly findings: Findings,
  ) {}

  read(row: DeckLine): Mutable<Scatterer> {
    const statement = new Statement(row, USAGE, "ScattererLine");
    refuseDecimalComma(statement);
    const label = this.takeLabel(statement);
    const from = statement.location;
    const { selections } = this.definitions;
    const selection = label.selection ? selections.entry(label.selection, from) : undefined;
    const position = takePoint(statement);
    const body = this.takeBody(statement, label.names, from);
    const { radius, orientation, blankedAspect } = body;
    const particle = this.particles.get(body.particle) ?? this.particles.size;
    this.particles.set(body.particle, particle);
    const { order } = this.deck;
    return { particle, position, radius, order, orientation, selection, blankedAspect, location: from };
  }

  private takeLabel(statement: Statement): Label {
    const word = statement.word("material");
    const label = this.labels.get(word) ?? (parse(word, { startRule: "LabelLine" }) as Label | undefined);
    this.labels.set(word, label);
    if (label && !/^\d/.test(word)) return label;
    throw statement.refusal({ code: "unknown-label", cause: `${quoted(word)} does not name a particle.` });
  }

  private takeBody(statement: Statement, names: readonly string[], from: SourceLocation): Body {
    const { tMatrixFiles, shapes, host } = this.definitions;
    const [file, shape] = [tMatrixFiles, shapes].map((list) => list.numberIn(names.join("@")));
    const radius = statement.positive("radius R");
    if ((file ?? shape) !== undefined && host.kind === "chiral") {
      const cause = `${names[0]} is not a sphere, and only spheres can lie in an optically active host.`;
      throw statement.refusal({ code: "unsupported-material", cause, remedy: "Use a plain Medium." }, from);
    }
    if (file !== undefined) {
      const orientation = this.takeOrientation(statement);
      const blankedAspect = statement.nextIsNumber() ? statement.positive("aspect ratio d") : 1;
      return { particle: tMatrixFiles.entry(file, from), radius, orientation, blankedAspect };
    }
    if (shape === undefined) return { particle: this.takeSphere(statement, names, radius, from), radius };
    const defined = shapes.entry(shape, from);
    this.warnOnce(checkStatedRadius(statement, names[0], radius, defined));
    const orientation = this.takeOrientation(statement);
    statement.end();
    return { ...defined, orientation };
  }

  private takeOrientation(statement: Statement): EulerAngles | undefined {
    if (!/^[+\-.\d]/.test(statement.peek())) return undefined;
    const angles: EulerAngles = [
      statement.real("angle α"),
      statement.real("angle β"),
      statement.real("angle γ"),
    ];
    this.warnOnce(degreesWarning(angles, statement.location));
    return angles.some((angle) => angle !== 0) ? angles : undefined;
  }

  private takeSphere(
    statement: Statement,
    names: readonly string[],
    radius: number,
    from: SourceLocation,
  ): Particle {
    const radii = [radius];
    for (const name of names.slice(0, -1).reverse()) {
      const inner = statement.positive(`radius of ${name}`);
      if (inner > radii[0]) {
        throw statement.refusal({
          code: "core-outside-coat",
          cause: `The radius ${inner} of ${name} is larger than the radius ${radii[0]} of its coat.`,
          remedy:
            "List the materials from the core outward, but the radii, not thicknesses, from the outside inward.",
        });
      }
      radii.unshift(inner);
    }
    const surplus = statement.nextIsNumber() ? statement.real("radius") : 0;
    if (surplus > 0 && surplus < radii[0]) {
      const cause = `${surplus} looks like a further radius, but ${names.join("@")} has no material for it.`;
      this.warnOnce(statement.diagnostic({ code: "unused-value", cause }));
    }
    const key = `${names.join("@").toLowerCase()} ${radii.join(" ")}`;
    const { materials, host } = this.definitions;
    const sphere =
      this.spheres.get(key) ??
      layeredSphere(
        names.map((name) => materials.named(name, from)),
        radii,
        { host, wavelengths: this.deck.wavelengths },
        from,
      );
    this.spheres.set(key, sphere);
    return sphere;
  }

  /** A long list may repeat one slip on every row. */
  private warnOnce(warning?: Diagnostic): void {
    if (!warning || this.warned.has(warning.code)) return;
    this.warned.add(warning.code);
    this.findings.warn(warning);
  }
}

/** The rows of Scatterers. Those with a fault go to `findings` and are left out. */
export function lowerScatterers(deck: DeckSettings, definitions: Definitions, findings: Findings): Cluster {
  const reader = new ScattererReader(deck, definitions, findings);
  const scatterers = (deck.lists.Scatterers ?? []).flatMap(
    (row) => findings.attempt(() => reader.read(row)) ?? [],
  );
  // An HDF5 file named on a later row may have lowered the cutoff.
  for (const scatterer of scatterers) scatterer.order = deck.order;
  return { particles: [...reader.particles.keys()], scatterers };
}
