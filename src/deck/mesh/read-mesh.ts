import type { SourceLocation, Warn } from "../../config/diagnostic.js";
import type { Mesh } from "../../config/shape.js";
import type { InputFiles } from "../input-files.js";
import { parseBinaryStl } from "./binary-stl.js";
import { parseObj, parseTextStl } from "./mesh-formats.js";
import { repairMesh } from "./repair-mesh.js";

/** A closed surface from an OBJ or STL file, which is told by its content. `from` is the line that names it. */
export function readMesh(name: string, files: InputFiles, from: SourceLocation, warn: Warn): Mesh {
  const binary = parseBinaryStl(files.readBytes(name, from), name, warn);
  if (binary) return repairMesh(binary, name);
  const source = files.readText(name, from);
  return repairMesh(/^[ \t]*endloop\b/im.test(source.text) ? parseTextStl(source) : parseObj(source), name);
}
