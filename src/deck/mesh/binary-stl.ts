import type { Warn } from "../../config/diagnostic.js";
import { decodeText } from "../decode-text.js";
import { badMesh, type PolygonSoup } from "./mesh-formats.js";

const HEADER_BYTES = 84;
const FACET_BYTES = 50;
const NORMAL_BYTES = 12;
/** Other bytes, read as floats, spread over 76 decades. A facet of the same drawing is within this factor of its size. */
const SIZE_SPREAD = 1e6;

/** Text in UTF-16 has zero bytes, and could pass for a small count. */
const isWideText = (bytes: Buffer): boolean => decodeText(bytes.subarray(0, 4 * HEADER_BYTES)) !== undefined;

const isBlank = (byte: number): boolean => byte === 0 || byte === 32 || (byte >= 9 && byte <= 13);
const isText = (byte: number): boolean => byte >= 9 && byte < 127;

const largest = (values: readonly number[]): number =>
  values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

/** x, y, z of each vertex of the first `count` facets. */
const verticesOf = (facets: Buffer, count: number): number[] =>
  Array.from({ length: 9 * count }, (_, at) =>
    facets.readFloatLE(Math.floor(at / 9) * FACET_BYTES + NORMAL_BYTES + 4 * (at % 9)),
  );

/** @param size The largest coordinate of the counted facets. */
function isFacet(record: Buffer, size: number): boolean {
  if (record.every(isText)) return false;
  const corners = verticesOf(record, 1);
  const extent = largest(corners.map((value, at) => value - corners[(at + 3) % 9]));
  return largest(corners) <= size * SIZE_SPREAD && extent > size / SIZE_SPREAD;
}

/** What follows the counted facets may be padding or a signature, but not more of the surface. */
function checkRest(rest: Buffer, count: number, size: number, file: string, warn: Warn): void {
  if (rest.length < FACET_BYTES || rest.every(isBlank)) return;
  let [filled, facets] = [0, 0];
  for (let at = 0; at + FACET_BYTES <= rest.length; at += FACET_BYTES) {
    const record = rest.subarray(at, at + FACET_BYTES);
    if (record.every(isBlank)) continue;
    filled++;
    if (isFacet(record, size)) facets++;
  }
  // About one record of random bytes in a hundred passes for a facet.
  if (facets > 0 && 2 * facets >= filled) {
    throw badMesh(
      `The header of this binary STL counts ${count} facets, but the file holds ${count + facets}.`,
      "Export the mesh again, or correct the count in bytes 81 to 84.",
      file,
    );
  }
  warn({
    code: "mesh-bytes-ignored",
    cause: `${rest.length} bytes follow the ${count} facets that this binary STL counts, and are ignored.`,
    remedy: "See that no part of the particle is missing, and export the mesh again as one STL.",
    location: { file },
  });
}

/**
 * Binary STL, told by its count of facets: its header may begin with "solid" as the text form does. Four characters of
 * text in that place would count over 10⁸ facets, more than any file holds.
 */
export function parseBinaryStl(bytes: Buffer, file: string, warn: Warn): PolygonSoup | undefined {
  const count = bytes.length < HEADER_BYTES ? 0 : bytes.readUInt32LE(HEADER_BYTES - 4);
  const end = HEADER_BYTES + count * FACET_BYTES;
  const padding = bytes.length - end;
  if (count === 0 || padding < 0 || (padding >= FACET_BYTES && isWideText(bytes))) return undefined;
  const vertices = verticesOf(bytes.subarray(HEADER_BYTES), count);
  if (!vertices.every(Number.isFinite))
    throw badMesh("A vertex is not a finite number.", "Export the mesh again.", file);
  checkRest(bytes.subarray(end), count, largest(vertices), file, warn);
  return {
    vertices,
    faces: Array.from({ length: count }, (_, at) => ({ corners: [3 * at, 3 * at + 1, 3 * at + 2] })),
  };
}
