import { existsSync, readdirSync, statSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import type { File } from "h5wasm/node";
import { Refusal } from "../../config/diagnostic.js";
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
  const { File, ready } = await import("h5wasm/node");
  (await ready).activate_throwing_error_handler();
  return (path) => {
    const file = new File(resolve(path), "r");
    try {
      return reportOnFile(file, path);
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

/** The newest results in a folder. A file of `--hdf5` is written together with the tables, and tells more. */
async function readFolder(folder: string): Promise<{ report: Report; paths: string[] }> {
  const names = readdirSync(folder).filter((name) =>
    statSync(join(folder, name), { throwIfNoEntry: false })?.isFile(),
  );
  const pathOf = (name: string): string => join(folder, name);
  const tables = names.filter((name) => name.endsWith(".dat") && isDrawn(basename(name, ".dat")));
  const files = names.filter((name) => /\.h(df)?5$/i.test(name));
  const paths = [...tables, ...files].map(pathOf);
  const age = (name: string): number => statSync(pathOf(name)).mtimeMs;
  const newestTable = Math.max(...tables.map(age));
  for (const name of files
    .filter((one) => age(one) > newestTable - SAME_RUN_MS)
    .sort((a, b) => age(b) - age(a))) {
    const report = await reportOnHdf5(pathOf(name));
    if (!isEmpty(report))
      return { report: { ...report, subtitle: `${report.subtitle}; from ${name}` }, paths };
  }
  const sections = sectionsOfTables(
    new Map(tables.map((name) => [basename(name, ".dat"), textTable(pathOf(name))])),
  );
  return {
    report: { title: basename(resolve(folder)), subtitle: `From ${tables.join(", ")}`, sections, texts: {} },
    paths,
  };
}

/** The report on an HDF5 file or a folder, and the files that it may have come from. */
export async function readResults(path: string): Promise<{ report: Report; paths: string[] }> {
  if (!existsSync(path))
    throw nothingToPlot(path, "There is no such file or folder.", "Name the results of a run.");
  const found = statSync(path).isDirectory()
    ? await readFolder(path)
    : { report: await reportOnHdf5(path), paths: [path] };
  if (isEmpty(found.report))
    throw nothingToPlot(path, "There are neither TERMS's tables here nor the results of --hdf5.");
  return found;
}
