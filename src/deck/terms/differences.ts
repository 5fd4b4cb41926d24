import type { Diagnostic } from "../../config/diagnostic.js";
import type { MultipoleRange, Scatterer } from "../../config/particle.js";
import type { RunConfig } from "../../config/run-config.js";
import type { Cluster } from "./scatterers.js";
import { type DeckSettings, placeOf } from "./settings.js";

/** What decides whether TERMS goes wrong on a deck. */
interface Facts {
  readonly deck: DeckSettings;
  readonly run: RunConfig;
  readonly centred: boolean;
  readonly averagedMap: boolean;
  readonly spheres: boolean;
  readonly coats: boolean;
  readonly imported: readonly Scatterer[];
}

interface Fault {
  readonly code: string;
  readonly keyword: string;
  /** Ends the sentence "Our numbers differ from those of TERMS, which …". */
  readonly which: string;
  readonly applies: (facts: Facts) => boolean;
}

const isTurnedWrongly = ({
  orientation: [alpha, beta, gamma] = [0, 0, 0],
  blankedAspect,
}: Scatterer): boolean => alpha !== gamma && beta !== 0 && blankedAspect !== 1;

function misreadsSelection({ deck, run, imported }: Facts): boolean {
  const ranges = (scatterers: readonly Scatterer[]): MultipoleRange[] =>
    scatterers.flatMap(({ selection }) => selection ?? []);
  return (
    ranges(imported).some(({ appliesTo }) => appliesTo !== "blocks") ||
    ranges(run.scatterers).some(({ lowest, highest }) => highest < 1 || lowest > deck.order)
  );
}

const FAULTS: readonly Fault[] = [
  {
    code: "terms-polarimetry",
    keyword: "ModeAndScheme",
    which: "in mode 3 drops most orders, exchanges R and L, and scales its Stokes vectors twice",
    applies: ({ deck }) => deck.layout.mode === 3,
  },
  {
    code: "terms-collective-order",
    keyword: "MultipoleCutoff",
    which: "mixes electric and magnetic waves in its fixed-incidence cross-sections when n2 > n1",
    applies: ({ deck, run }) => run.requests.crossSections === "origin" && deck.collectiveOrder > deck.order,
  },
  {
    code: "terms-centred-average",
    keyword: "ScattererCentredCrossSections",
    which: "omits a transpose in scatterer-centred csScaOA and csAbsOA",
    applies: ({ deck, run, centred, coats }) =>
      centred && !coats && (deck.scheme === 1 || deck.scheme === 2) && run.scatterers.length > 1,
  },
  {
    code: "terms-centred-scattering",
    keyword: "ScattererCentredCrossSections",
    which: "gets scatterer-centred csSca and csAbs wrong in schemes 0 and 3, with coats, and when n2 > n1",
    applies: ({ deck, centred, coats }) =>
      centred && (deck.scheme === 0 || deck.scheme === 3 || coats || deck.collectiveOrder > deck.order),
  },
  {
    code: "terms-centred-split",
    keyword: "ScattererCentredCrossSections",
    which:
      "writes zeros or NaN for the absorption by particle in scheme 3, with coats and with T-matrix files",
    applies: ({ deck, centred, coats, imported }) =>
      centred && deck.scheme > 0 && (deck.scheme === 3 || coats || imported.length > 0),
  },
  {
    code: "terms-internal-field",
    keyword: "Incidence",
    which: "inside spheres gives every incidence the field of the last",
    applies: ({ deck, spheres }) => deck.layout.mode === 1 && deck.incidences.length > 1 && spheres,
  },
  {
    code: "terms-averaged-map",
    keyword: "MapOaQuantity",
    which: "is about 1% off in averaged maps in scheme 3",
    applies: ({ deck, averagedMap }) => averagedMap && deck.scheme === 3,
  },
  {
    code: "terms-averaged-inside",
    keyword: "MapOaQuantity",
    which: "gets the averaged C wrong inside spheres, and all averages inside coated ones",
    applies: ({ deck, averagedMap, spheres, coats }) =>
      averagedMap && (coats || (spheres && deck.layout.averagedMap.C)),
  },
  {
    code: "terms-blanked-spheroid",
    keyword: "Scatterers",
    which: "turns the spheroid that a map leaves blank by γ in place of α",
    applies: ({ deck, imported }) => deck.layout.mode === 1 && imported.some(isTurnedWrongly),
  },
  {
    code: "terms-selection",
    keyword: "MultipoleSelections",
    which: "exchanges rows and columns in selections, and rewrites limits below 1 or above n1",
    applies: misreadsSelection,
  },
  {
    code: "terms-t-matrix-dump",
    keyword: "DumpCollectiveTmatrix",
    which: "dumps the collective T-matrix of the last wavelength only",
    applies: ({ run }) => run.requests.collectiveTMatrix === true && run.wavelengths.length > 1,
  },
  {
    code: "terms-polarisability",
    keyword: "DumpCollectiveTmatrix",
    which: "has misprints in the quadrupole and octupole bases of alpha_col.txt",
    applies: ({ run }) => run.requests.collectivePolarisability === true && run.collectiveOrder > 1,
  },
  {
    code: "terms-long-label",
    keyword: "Scatterers",
    which: "cuts labels such as DF10 and TF10 to DF1 and TF1",
    applies: ({ deck }) => (deck.lists.Scatterers ?? []).some(({ text }) => /^\s*\S*[DT]F\d\d/i.test(text)),
  },
];

/** With any of these a deck is not one that TERMS runs, and there is nothing to differ from. */
const OUR_KEYWORDS = [
  "Shapes",
  "Emitters",
  "Materials",
  "GaussianBeam",
  "ScatteringMatrix",
  "ScatteringRatios",
  "SizeDistribution",
];

/** One note for each known fault of TERMS that changes its numbers on this deck. */
export function findDifferences(deck: DeckSettings, run: RunConfig): Diagnostic[] {
  if (deck.orderTolerance !== undefined || OUR_KEYWORDS.some((keyword) => deck.given.has(keyword))) return [];
  const { particles, scatterers, requests } = run;
  const facts: Facts = {
    deck,
    run,
    centred: requests.crossSections === "scatterers",
    averagedMap: requests.nearField?.averaged === true,
    spheres: particles.some(({ kind }) => kind === "sphere"),
    coats: particles.some((particle) => particle.kind === "sphere" && particle.regions.length > 1),
    imported: scatterers.filter(({ particle }) => particles[particle].kind === "imported"),
  };
  return FAULTS.filter(({ applies }) => applies(facts)).map(({ code, keyword, which }) => ({
    code,
    cause: `Our numbers differ from those of TERMS, which ${which}.`,
    remedy: "docs/differences.md has the check that shows which is right.",
    location: placeOf(deck, keyword),
  }));
}

/** Says that scatterers inside others are solved as such. The first configuration that has any speaks for all. */
export function noteOfNests(clusters: readonly Cluster[]): Diagnostic[] {
  for (const { scatterers } of clusters) {
    const inclusions = scatterers.filter(({ container }) => container !== undefined);
    const [first] = inclusions;
    if (first?.container === undefined) continue;
    const others = inclusions.length > 1 ? `; ${inclusions.length} lie inside others in all` : "";
    return [
      {
        code: "terms-nested",
        cause: `Scatterer ${scatterers.indexOf(first) + 1} lies inside scatterer ${first.container + 1}, and is solved as an inclusion in its material${others}. TERMS would take that for an overlap.`,
        remedy: "What a sphere absorbs includes all that is inside it. See docs/outputs.md.",
        location: first.location,
      },
    ];
  }
  return [];
}
