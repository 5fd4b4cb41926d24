import { Refusal, type SourceLocation } from "../../config/diagnostic.js";
import type { IndexPair } from "../../config/mstm-layout.js";
import { add, type Complex, complex, div, mul, ONE, sub } from "../../math/complex.js";
import { minus, ORIGIN, rotate, times, type Vector3 } from "../../math/geometry.js";
import { radians } from "../../writers/mstm/format.js";
import { buildCluster, type Cluster, type PlacedSphere, type StoredParticle } from "./cluster.js";
import type { Keywords23 } from "./keywords-2-3.js";
import type { Pass } from "./passes.js";
import type { DeckContext } from "./problem.js";
import type { Settings } from "./settings.js";
import type { SphereRequest } from "./sphere-lists.js";
import type { SphereRow } from "./sphere-rows.js";
import { readParticleTMatrix } from "./stored-t-matrix.js";

/** m_L = m/(1 − βm) and m_R = m/(1 + βm). */
function activeIndices(index: Complex, chirality: Complex): IndexPair {
  const product = mul(chirality, index);
  return { left: div(index, sub(ONE, product)), right: div(index, add(ONE, product)) };
}

/** Real and imaginary parts have a factor each, and a missing column counts as 1. */
function partByPart(factors: Complex, columns: Complex = complex(1, 1)): Complex {
  return complex(factors.re * columns.re, factors.im * columns.im);
}

export function sphereRequest23({ settings, spheres }: Pass<Keywords23>): SphereRequest {
  const file = settings.get("sphere_position_file");
  const isInDeck = file === "" || file === "at_bottom";
  return {
    source: isInDeck ? spheres : { file, from: settings.at("sphere_position_file") },
    count: settings.get("number_spheres"),
    countLocation: settings.at("number_spheres"),
  };
}

export function mediumLocation23(settings: Settings<Keywords23>): SourceLocation {
  return settings.at(
    "medium_real_ref_index",
    "medium_imag_ref_index",
    "medium_real_chiral_factor",
    "medium_imag_chiral_factor",
  );
}

export interface Recipe23 {
  readonly lengthScale: number;
  readonly indexScale: Complex;
  readonly chiralScale: Complex;
  readonly medium: IndexPair;
  readonly eulerAngles: Vector3;
  /** The scaled focal point. */
  readonly origin: Vector3;
  readonly mieEpsilon: number;
}

export function recipe23(settings: Settings<Keywords23>): Recipe23 {
  const lengthScale = settings.get("length_scale_factor");
  return {
    lengthScale,
    indexScale: complex(
      settings.get("real_ref_index_scale_factor"),
      settings.get("imag_ref_index_scale_factor"),
    ),
    chiralScale: complex(settings.get("real_chiral_factor"), settings.get("imag_chiral_factor")),
    medium: activeIndices(
      complex(settings.get("medium_real_ref_index"), settings.get("medium_imag_ref_index")),
      complex(settings.get("medium_real_chiral_factor"), settings.get("medium_imag_chiral_factor")),
    ),
    eulerAngles: settings.get("target_euler_angles_deg"),
    origin: times(settings.get("gaussian_beam_focal_point"), lengthScale),
    mieEpsilon: settings.get("mie_epsilon"),
  };
}

/** The clusters of a deck of 2.2 or 3.0. Positions are counted from the focal point, with or without a beam. */
export class Clusters23 {
  private readonly stored = new Map<string, StoredParticle & { radius: number }>();

  /** @param isWrittenHere Whether an earlier run of the deck writes this T-matrix file. */
  constructor(
    private readonly version: 2 | 3,
    private readonly context: DeckContext,
    private readonly isWrittenHere: (file: string) => boolean,
  ) {}

  of(pass: Pass<Keywords23>, recipe: Recipe23): Cluster {
    const { version, context } = this;
    const { settings } = pass;
    const rows = context.lists.rows(sphereRequest23(pass));
    const mediumLocation = mediumLocation23(settings);
    return context.clusters.get(rows, recipe, settings.at("number_spheres"), () => {
      const placed = rows.map((row) => this.place(row, recipe));
      const spheres = version === 2 && placed.length === 1 ? [{ ...placed[0], position: ORIGIN }] : placed;
      return buildCluster(spheres, { ...recipe, version, mediumLocation }, context.warn);
    });
  }

  /** The Euler angles (a, b, c) turn positions by Rz(−c)·Ry(−b)·Rz(−a). */
  private place(row: SphereRow, recipe: Recipe23): PlacedSphere {
    const { location } = row;
    const [a, b, c] = recipe.eulerAngles;
    const position = rotate(minus(times(row.position, recipe.lengthScale), recipe.origin), [
      -radians(c),
      -radians(b),
      -radians(a),
    ]);
    if (row.tMatrixFile !== undefined) {
      const content = this.particle(row, row.tMatrixFile);
      return { position, radius: content.radius, content, location };
    }
    const content = activeIndices(
      partByPart(recipe.indexScale, row.index),
      partByPart(recipe.chiralScale, row.second),
    );
    return { position, radius: row.radius * recipe.lengthScale, content, location };
  }

  private particle({ location }: SphereRow, file: string): StoredParticle & { radius: number } {
    if (this.isWrittenHere(file)) {
      throw new Refusal({
        code: "conflicting-keywords",
        cause: `The T-matrix file ${file} of this particle is written by an earlier run of the same deck.`,
        remedy: "Put that run in a deck of its own, and run it first.",
        location,
      });
    }
    const particle = this.stored.get(file) ?? {
      file,
      ...readParticleTMatrix(this.context.files.readText(file, location)),
    };
    this.stored.set(file, particle);
    return particle;
  }
}
