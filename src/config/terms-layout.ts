/** What a TERMS deck says of its output files, beyond the physics in its `RunConfig`. */
export interface TermsLayout {
  /** 1 near fields, 2 cross-sections, 3 polarimetry. In mode 2 the polarisations are X, Y, R, L; else there is one. */
  readonly mode: 1 | 2 | 3;
  /** The number of columns of shares by order: n1. */
  readonly orderColumns: number;
  /** 10^t: shares by order end at one below this fraction of their sum. Absent when the orders are automatic. */
  readonly negligibleShare?: number;
  /** The deck's p: 1 X, −1 Y, 2 R, −2 L. */
  readonly polarisation: 1 | -1 | 2 | -2;
  /** The file's whole name, when tables go to HDF5 and not to text. */
  readonly hdf5File?: string;
  /** `power` 0 asks for components. */
  readonly map: { readonly power: number; readonly E: boolean; readonly B: boolean; readonly C: boolean };
  readonly averagedMap: { readonly E: boolean; readonly B: boolean; readonly C: boolean };
  readonly collectiveTMatrixFile: string;
  /** `requests.coefficients` serves both dumps. */
  readonly dumpScattered: boolean;
  readonly dumpIncident: boolean;
  /** The number of angles of ScatteringMatrix. */
  readonly matrixAngles?: number;
  /** ScatteringRatios */
  readonly ratios?: boolean;
  /** The rows of Scatterers in each configuration, if any of them were generated. */
  readonly generatedRows?: readonly (readonly string[])[];
  readonly verbosity: number;
}
