import { readdirSync, readFileSync, statSync } from "node:fs";
import { join, sep } from "node:path";

const pathsUnder = (folder) => readdirSync(folder, { recursive: true }).map((name) => name.split(sep));

/** The text of every file under a folder that is not hidden, by name. */
export function visibleFiles(folder) {
  const names = pathsUnder(folder)
    .filter((parts) => !parts.some((part) => part.startsWith(".")))
    .map((parts) => parts.join("/"))
    .filter((name) => statSync(join(folder, name)).isFile());
  return Object.fromEntries(names.sort().map((name) => [name, readFileSync(join(folder, name), "utf8")]));
}

/** What commands have left hidden under a folder, other than the list of results. */
export function litterUnder(folder) {
  return pathsUnder(folder)
    .map((parts) => parts.at(-1))
    .filter((name) => name.startsWith(".scatterdeck-") && name !== ".scatterdeck-files");
}

/** Whether every one of these files is as it is in `whole`. */
export const isPartOf = (files, whole) => Object.entries(files).every(([name, text]) => whole[name] === text);
