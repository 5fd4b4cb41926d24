import { Refusal } from "../../config/diagnostic.js";
import type { Mesh } from "../../config/shape.js";
import type { Vector3 } from "../../math/geometry.js";
import { mergeVertices } from "./merge-vertices.js";
import { badMesh, type PolygonSoup } from "./mesh-formats.js";
import { type Triangle, triangulate } from "./triangulate.js";
import { enclosedShare, type Facet, signedVolume } from "./winding.js";

interface Face {
  readonly corners: Triangle;
  readonly line?: number;
}

type Edge = readonly [from: number, to: number];

const edgesOf = ({ corners: [a, b, c] }: Face): Edge[] => [
  [a, b],
  [b, c],
  [c, a],
];

const runsAlong = (face: Face, [from, to]: Edge): boolean =>
  edgesOf(face).some(([a, b]) => a === from && b === to);

/** The faces of a mesh, joined by their edges. */
class Surface {
  private readonly facesByEdge = new Map<number, Face[]>();

  constructor(
    private readonly points: readonly Vector3[],
    private readonly faces: readonly Face[],
    private readonly file: string,
  ) {
    for (const face of faces) {
      for (const edge of edgesOf(face)) this.facesByEdge.set(this.key(edge), [...this.facesAt(edge), face]);
    }
  }

  /** The connected pieces, each with its faces turned to agree. Bodies that share an edge stay apart. */
  shells(): Face[][] {
    this.checkClosed(this.faces, (edge) => this.facesAt(edge).length % 2 === 0);
    const placed = new Set<Face>();
    const shells: Face[][] = [];
    for (const seed of this.faces) {
      if (placed.has(seed)) continue;
      const shell = [seed];
      placed.add(seed);
      for (const face of shell) {
        for (const edge of edgesOf(face)) {
          const sharing = this.facesAt(edge);
          const other = sharing[0] === face ? sharing[1] : sharing[0];
          if (sharing.length !== 2 || placed.has(other)) continue;
          if (runsAlong(other, edge)) other.corners.reverse();
          placed.add(other);
          shell.push(other);
        }
      }
      const members = new Set(shell);
      this.checkClosed(shell, (edge) => {
        const sharing = this.facesAt(edge).filter((face) => members.has(face));
        return 2 * sharing.filter((face) => runsAlong(face, edge)).length === sharing.length;
      });
      shells.push(shell);
    }
    return shells;
  }

  private key([a, b]: Edge): number {
    return Math.min(a, b) * this.points.length + Math.max(a, b);
  }

  private facesAt(edge: Edge): Face[] {
    return this.facesByEdge.get(this.key(edge)) ?? [];
  }

  private checkClosed(faces: readonly Face[], isPaired: (edge: Edge) => boolean): void {
    for (const face of faces) {
      const edge = edgesOf(face).find((candidate) => !isPaired(candidate));
      if (!edge) continue;
      const [from, to] = edge.map(
        (at) => `vertex ${at + 1} (${this.points[at].map((x) => Number(x.toPrecision(7))).join(", ")})`,
      );
      const count = this.facesAt(edge).length;
      const fault =
        count === 1 ? "is open: only one face has it" : `has ${count} faces, which do not close one body`;
      throw new Refusal({
        code: "open-mesh",
        cause: `The edge from ${from} to ${to} ${fault}.`,
        remedy:
          "Fill the holes and remove inner walls in a mesh editor, so that two faces meet at each edge.",
        location: { file: this.file, line: face.line },
      });
    }
  }
}

/** Turns each shell to face out of the material: outward, or inward where it lines a cavity. */
function orientShells(shells: readonly Face[][], points: readonly Vector3[], file: string): void {
  const facetsOf = (shell: readonly Face[]): Facet[] =>
    shell.map(({ corners: [a, b, c] }) => [points[a], points[b], points[c]]);
  const turn = (shell: readonly Face[]): void => {
    for (const face of shell) face.corners.reverse();
  };
  for (const shell of shells) {
    const volume = signedVolume(facetsOf(shell));
    if (!Number.isFinite(volume) || volume === 0) {
      throw badMesh(
        "The surface through this face holds no volume.",
        "Remove it, or give it a thickness.",
        file,
        shell[0].line,
      );
    }
    if (volume < 0) turn(shell);
  }
  const outward = shells.map(facetsOf);
  const boxes = outward.map(boundingBox);
  shells.forEach((shell, inner) => {
    const shares = outward.map((facets, outer) =>
      outer === inner || !boxesMeet(boxes[inner], boxes[outer]) ? 0 : enclosedShare(outward[inner], facets),
    );
    if (shares.some((share) => share > 0 && share < 1)) {
      const remedy = "Join the bodies into one surface by a Boolean union, or move them apart.";
      throw badMesh("The surface through this face cuts through another.", remedy, file, shell[0].line);
    }
    if (shares.filter((share) => share === 1).length % 2 === 1) turn(shell);
  });
}

type Box = readonly (readonly [low: number, high: number])[];

function boundingBox(facets: readonly Facet[]): Box {
  const corners = facets.flat();
  return [0, 1, 2].map((axis) => [
    corners.reduce((low, corner) => Math.min(low, corner[axis]), Infinity),
    corners.reduce((high, corner) => Math.max(high, corner[axis]), -Infinity),
  ]);
}

const boxesMeet = (a: Box, b: Box): boolean =>
  a.every(([low, high], axis) => low < b[axis][1] && b[axis][0] < high);

/** Merges vertices, cuts polygons into triangles and turns flipped faces. An open surface is refused. */
export function repairMesh({ vertices, faces: polygons }: PolygonSoup, file: string): Mesh {
  const points = Array.from(
    { length: vertices.length / 3 },
    (_, at): Vector3 => [vertices[3 * at], vertices[3 * at + 1], vertices[3 * at + 2]],
  );
  const merged = mergeVertices(points);
  const faces = polygons.flatMap(({ corners, line }) => {
    const ring = corners
      .map((corner) => merged[corner])
      .filter((corner, at, all) => corner !== all.at(at - 1));
    const triangles = triangulate(ring, points).filter((triangle) => new Set(triangle).size === 3);
    return triangles.map((triangle) => ({ corners: triangle, line }));
  });
  if (faces.length === 0)
    throw badMesh("The file has no faces.", "Export a closed surface as OBJ or STL.", file);
  orientShells(new Surface(points, faces, file).shells(), points, file);
  const corners = faces.flatMap((face) => face.corners);
  const used = [...new Set(corners)].sort((a, b) => a - b);
  const renumbered = new Map(used.map((vertex, at) => [vertex, at]));
  return {
    vertices: Float64Array.from(used.flatMap((vertex) => points[vertex])),
    triangles: Uint32Array.from(corners, (corner) => renumbered.get(corner) ?? 0),
  };
}
