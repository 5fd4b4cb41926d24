import { existsSync, readdirSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import type { File } from "h5wasm/node";
import { type Diagnostic, Refusal, type Warn } from "../../config/diagnostic.js";
import { loadHdf5 } from "../../hdf5/load-library.js";
import { withLzf } from "../../hdf5/lzf-plugin.js";
import { LIST_NAME, originsOf, someOf, staleNote } from "../commit/file-list.js";
import { readSettled } from "../commit/settle.js";
import { RESULTS_FORMAT } from "../results-hdf5/index.js";
import type { Report } from "./figure.js";
import { reportOnRuns } from "./sources/run-report.js";
import { provenanceIn } from "./sources/stored-run.js";
import { isDrawn, sectionsOfTables } from "./sources/terms-report.js";
import { hdf5Tables, textTable } from "./sources/terms-tables.js";

/** The files of one run are finished within this time of each other. */
const SAME_RUN_MS = 2000;

const REMEDY = "Run the deck with --report, or with --hdf5 FILE and plot that file.";

const nothingToPlot = (file: string, cause: string, remedy = REMEDY): Refusal =>
  new Refusal({ code: "nothing-to-plot", cause, remedy, location: { file } });

const isEmpty = ({ sections }: Report): boolean =>
  sections.every(({ figures, values }) => figures.length + values.length === 0);

function reportOnFile(file: File, path: string): Report {
  if (file.attrs.program?.value !== "scatterdeck") {
    const sections = sectionsOfTables(hdf5Tables(file));
    return {
      title: basename(path),
      subtitle: "TERMS's tables",
      sections,
      texts: { Deck: provenanceIn(file, "deck") },
    };
  }
  if (file.attrs.format.value === RESULTS_FORMAT) return reportOnRuns(file);
  throw nothingToPlot(
    path,
    `The file has format ${file.attrs.format.value}, which this release does not know.`,
    "Use a newer scatterdeck.",
  );
}

/** Loads the HDF5 library, and gives a function that reads a file of results. */
export async function hdf5Reporter(): Promise<(path: string) => Report> {
  const { File, ready } = await loadHdf5();
  const library = await ready;
  library.activate_throwing_error_handler();
  return (path) => {
    const file = new File(resolve(path), "r");
    try {
      return reportOnFile(file, path);
    } catch (thrown) {
      if (thrown instanceof Refusal) throw thrown;
      // We write no LZF, but a file may have been repacked with h5py.
      return withLzf(library, () => reportOnFile(file, path));
    } finally {
      file.close();
    }
  };
}

async function reportOnHdf5(path: string): Promise<Report> {
  const read = await hdf5Reporter();
  try {
    return read(path);
  } catch (thrown) {
    if (thrown instanceof Refusal) throw thrown;
    throw nothingToPlot(path, "This is not an HDF5 file of results, or it is damaged.");
  }
}

interface Found {
  readonly report: Report;
  /** The files that it may have come from. */
  readonly paths: string[];
  /** Files of earlier runs, which were passed over. */
  readonly stale: string[];
  /** Tells of the files whose run is not known. */
  readonly doubt?: Diagnostic;
}

const isTable = (name: string): boolean => name.endsWith(".dat") && isDrawn(basename(name, ".dat"));
const isDrawable = (name: string): boolean => isTable(name) || /\.h(df)?5$/i.test(name);
/** Often an input, and never drawn. */
const isTMatrix = (name: string): boolean => /\.tmat\.h(df)?5$/i.test(name);

function unknownRunNote(folder: string, names: readonly string[], leftOut: boolean): Diagnostic | undefined {
  const results = names.filter((name) => !isTMatrix(name));
  if (results.length === 0) return undefined;
  return {
    code: "unknown-run",
    cause: `These files have changed since the latest run here, or are not among its results, so their run is not known: ${someOf(results)}.`,
    remedy: leftOut
      ? `They are not drawn. To draw them, move them to a folder of their own, or remove ${LIST_NAME}.`
      : "The page is drawn from them, and may mix runs. To be sure, run the deck again.",
    location: { file: folder },
  };
}

/** The newest results in a folder. A file of `--hdf5` is written together with the tables, and tells more. */
async function readFolder(folder: string): Promise<Found> {
  const pathOf = (name: string): string => join(folder, name);
  const names = readdirSync(folder).filter(
    (name) => isDrawable(name) && statSync(pathOf(name), { throwIfNoEntry: false })?.isFile(),
  );
  const origins = originsOf(folder, names);
  const { latest: listed = [], stale = [], unknown = names } = origins ?? {};
  const isOneRun = listed.some((name) => !isTMatrix(name));
  const latest = isOneRun ? listed : unknown;
  const doubt = origins && unknownRunNote(folder, unknown, isOneRun);
  const tables = latest.filter(isTable);
  const files = latest.filter((name) => !isTable(name));
  const paths = names.map(pathOf);
  const age = (name: string): number => statSync(pathOf(name)).mtimeMs;
  const newestTable = Math.max(...tables.map(age));
  for (const name of files
    .filter((one) => isOneRun || age(one) > newestTable - SAME_RUN_MS)
    .sort((a, b) => age(b) - age(a))) {
    const report = await reportOnHdf5(pathOf(name));
    if (!isEmpty(report))
      return { report: { ...report, subtitle: `${report.subtitle}; from ${name}` }, paths, stale, doubt };
  }
  const sections = sectionsOfTables(
    new Map(tables.map((name) => [basename(name, ".dat"), textTable(pathOf(name))])),
  );
  return {
    report: { title: basename(resolve(folder)), subtitle: `From ${tables.join(", ")}`, sections, texts: {} },
    paths,
    stale,
    doubt,
  };
}

async function readPath(path: string): Promise<Found> {
  if (!existsSync(path))
    throw nothingToPlot(path, "There is no such file or folder.", "Name the results of a run.");
  if (statSync(path).isDirectory()) return readFolder(path);
  return { report: await reportOnHdf5(path), paths: [path], stale: [] };
}

/** The report on an HDF5 file, or on the latest run in a folder. */
export async function readResults(path: string, tell: Warn = () => {}): Promise<Found> {
  const folder = existsSync(path) && statSync(path).isDirectory() ? path : dirname(path);
  const found = await readSettled(folder, isDrawable, tell, () => readPath(path));
  if (found.stale.length > 0) {
    const remedy =
      "They are not drawn. To draw one, name it if it is an HDF5 file, or move it to a folder of its own.";
    tell(staleNote(path, found.stale, remedy));
  }
  if (found.doubt) tell(found.doubt);
  if (isEmpty(found.report) && existsSync(join(path, "sweep.dat"))) {
    const remedy =
      "Plot the folder of one point. For the whole sweep, run it with --report, or with --hdf5 FILE and plot that file.";
    throw nothingToPlot(path, "This is a sweep, whose tables lie in a folder for each point.", remedy);
  }
  if (isEmpty(found.report))
    throw nothingToPlot(
      path,
      found.stale.length > 0
        ? "The latest run here wrote neither TERMS's tables nor the results of --hdf5."
        : "There are neither TERMS's tables here nor the results of --hdf5.",
    );
  return found;
}
