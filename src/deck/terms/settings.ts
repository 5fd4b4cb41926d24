import type { SizeNode } from "../../config/angular.js";
import type { SourceLocation } from "../../config/diagnostic.js";
import type { GaussianBeam, Incidence, PointSet } from "../../config/run-config.js";
import type { LatticeVectors } from "../../config/surroundings.js";
import type { TermsLayout } from "../../config/terms-layout.js";
import { type EulerAngles, ORIGIN } from "../../math/geometry.js";
import type { WrittenLengths } from "../number-table.js";
import type { DeckLine } from "./statement.js";

export type Mutable<T> = { -readonly [Key in keyof T]: T[Key] };

export type ListName =
  | "DielectricFunctions"
  | "TmatrixFiles"
  | "MultipoleSelections"
  | "Materials"
  | "Shapes"
  | "Emitters"
  | "Layers"
  | "Scatterers";

/** What the keywords have said so far. */
export interface DeckSettings {
  /** The deck's name. */
  readonly file: string;
  /** Where each keyword stands, by its name in the table. */
  readonly given: Map<string, SourceLocation>;
  /** Rows may refer to lists further down, so they are read once the deck has ended. */
  readonly lists: Partial<Record<ListName, readonly DeckLine[]>>;
  readonly layout: Mutable<TermsLayout>;
  /** The side files that state a unit, before they are converted to nm. */
  readonly written: { wavelengths?: WrittenLengths; points?: WrittenLengths };
  scheme: number;
  wavelengths: readonly number[];
  /** A permittivity, or the name of a material. */
  medium: number | string;
  /** n1 */
  order: number;
  /** n2 */
  collectiveOrder: number;
  /** Set when the orders are automatic. n1 and n2 then only count the columns and rows of tables. */
  orderTolerance?: number;
  incidences: readonly Incidence[];
  scatteringAngles?: readonly EulerAngles[];
  points: PointSet;
  beam?: GaussianBeam;
  lattice?: LatticeVectors;
  sizes?: readonly SizeNode[];
  configurations?: number;
  balanceScale: number;
}

/** The t of MultipoleCutoff. */
export const DEFAULT_SHARE_EXPONENT = -8;

export function defaultSettings(file: string): DeckSettings {
  return {
    file,
    given: new Map(),
    lists: {},
    written: {},
    layout: {
      mode: 2,
      orderColumns: 8,
      negligibleShare: 10 ** DEFAULT_SHARE_EXPONENT,
      polarisation: 1,
      map: { power: 2, E: true, B: false, C: false },
      averagedMap: { E: false, B: false, C: false },
      collectiveTMatrixFile: "tmat_col.txt",
      dumpScattered: false,
      dumpIncident: false,
      verbosity: 1,
    },
    scheme: 3,
    wavelengths: [666],
    medium: 1,
    order: 8,
    collectiveOrder: 8,
    incidences: [{ angles: [0, 0, 0], weight: 1 }],
    points: { kind: "list", coordinates: Float64Array.from(ORIGIN) },
    balanceScale: 1,
  };
}

/** Where a keyword stands, or else just the deck. */
export const placeOf = (deck: DeckSettings, keyword: string): SourceLocation =>
  deck.given.get(keyword) ?? { file: deck.file };
