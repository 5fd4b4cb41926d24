import { Refusal } from "../../config/diagnostic.js";
import { quoted } from "../did-you-mean.js";
import { fortranNumber } from "../fortran-number.js";
import type { SourceText } from "../input-files.js";

/** Faces as a file lists them, before any repair. */
export interface PolygonSoup {
  /** x, y, z of each vertex. */
  readonly vertices: number[];
  /** Vertex numbers from 0, and in a text file the line. */
  readonly faces: { readonly corners: readonly number[]; readonly line?: number }[];
}

export function badMesh(cause: string, remedy: string, file: string, line?: number): Refusal {
  return new Refusal({ code: "bad-mesh", cause, remedy, location: { file, line } });
}

function forEachLine(
  { text }: SourceText,
  visit: (tag: string, fields: string[], line: number) => void,
): void {
  let pending = "";
  text.split("\n").forEach((content, index) => {
    pending += content.replace(/#.*/, "").trimEnd();
    if (pending.endsWith("\\")) pending = `${pending.slice(0, -1)} `;
    else {
      const [tag, ...fields] = pending.trim().split(/\s+/);
      pending = "";
      visit(tag.toLowerCase(), fields, index + 1);
    }
  });
}

function coordinates(fields: readonly string[], file: string, line: number): number[] {
  return [0, 1, 2].map((axis) => {
    const value = fortranNumber((fields[axis] ?? "").replace(/(?<=\d),(?=\d)/, "."));
    if (value !== undefined) return value;
    throw badMesh(
      `${quoted(fields.join(" "))} is not a vertex.`,
      "Give three numbers: x y z in nm.",
      file,
      line,
    );
  });
}

/** Wavefront OBJ. Indices count from 1, or back from the latest vertex if negative. */
export function parseObj(source: SourceText): PolygonSoup {
  const { vertices, faces }: PolygonSoup = { vertices: [], faces: [] };
  forEachLine(source, (tag, fields, line) => {
    if (tag === "v") vertices.push(...coordinates(fields, source.name, line));
    if (tag !== "f") return;
    const indices = fields.map((field) => Number(field.split("/")[0]));
    faces.push({
      corners: indices.map((index) => (index < 0 ? vertices.length / 3 + index : index - 1)),
      line,
    });
  });
  const isVertex = (corner: number): boolean =>
    Number.isInteger(corner) && corner >= 0 && 3 * corner < vertices.length;
  const bad = faces.find(({ corners }) => corners.length < 3 || !corners.every(isVertex));
  if (!bad) return { vertices, faces };
  const remedy = `List three or more vertices, by numbers from 1 to ${vertices.length / 3}.`;
  throw badMesh("This face has too few vertices, or one that does not exist.", remedy, source.name, bad.line);
}

export function parseTextStl(source: SourceText): PolygonSoup {
  const { vertices, faces }: PolygonSoup = { vertices: [], faces: [] };
  let corners: number[] = [];
  forEachLine(source, (tag, fields, line) => {
    if (tag === "vertex") corners.push(vertices.push(...coordinates(fields, source.name, line)) / 3 - 1);
    if (tag !== "endloop") return;
    if (corners.length < 3)
      throw badMesh("This facet has too few vertices.", "Give it three.", source.name, line);
    faces.push({ corners, line });
    corners = [];
  });
  return { vertices, faces };
}
