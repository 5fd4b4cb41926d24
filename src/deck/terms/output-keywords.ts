import { type Keyword, outsideMode } from "./keyword.js";

export const OUTPUT_KEYWORDS: readonly Keyword[] = [
  {
    name: "OutputFormat",
    usage: "OutputFormat TXT, or OutputFormat HDF5 [NAME]",
    read: (statement, { deck }) => {
      const isText = statement.choice("output format", ["TXT", "HDF5"]) === "TXT";
      deck.layout.hdf5File = isText ? undefined : `${statement.peek() || "results"}.h5`;
    },
  },
  { name: "ScattererCentredCrossSections", usage: "ScattererCentredCrossSections", idle: outsideMode(2) },
  {
    name: "DumpCollectiveTmatrix",
    usage: "DumpCollectiveTmatrix [NAME]",
    read: (statement, { deck }) => {
      deck.layout.collectiveTMatrixFile = statement.peek() || "tmat_col.txt";
    },
    idle: ({ layout, scheme }) => {
      if (layout.mode === 1) return "in mode 1";
      return layout.mode === 2 && scheme === 0 ? "in scheme 0, which has no collective T-matrix" : undefined;
    },
  },
  { name: "DumpPrestagedA", usage: "DumpPrestagedA" },
  {
    name: "DumpStagedA",
    usage: "DumpStagedA",
    idle: ({ scheme }) => (scheme === 2 ? "in scheme 2, which forms no such matrix" : undefined),
  },
  { name: "DumpScaCoeff", usage: "DumpScaCoeff", idle: outsideMode(1) },
  { name: "DumpIncCoeff", usage: "DumpIncCoeff", idle: outsideMode(1) },
  {
    name: "Verbosity",
    usage: "Verbosity v, with v from 0 to 3",
    read: (statement, { deck }) => {
      deck.layout.verbosity = statement.integer("verbosity", 0, 3);
    },
  },
];
