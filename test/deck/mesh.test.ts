import { createHash } from "node:crypto";
import fc from "fast-check";
import { expect, test } from "vitest";
import { readMesh } from "../../src/deck/mesh/read-mesh.js";
import { cross, dot } from "../../src/math/geometry.js";
import { chooseDialect } from "../../src/run/dialects.js";
import { withFiles } from "../support/deck-folder.js";

const meshOf = (content, warn = (_warning) => {}) =>
  withFiles({ m: content }, (files) => readMesh("m", files, { file: "deck" }, warn));

function facetsOf({ vertices, triangles }) {
  const corners = [...triangles].map((at) => [...vertices.subarray(3 * at, 3 * at + 3)]);
  return Array.from({ length: corners.length / 3 }, (_, at) => corners.slice(3 * at, 3 * at + 3));
}

const volumeOf = (mesh) => facetsOf(mesh).reduce((sum, [a, b, c]) => sum + dot(a, cross(b, c)) / 6, 0);

/** The faces of a prism over a polygon. */
function extrude(outline, low, high) {
  const at = (z) => outline.map(([x, y]) => [x, y, z]);
  const [bottom, top] = [at(low), at(high)];
  const sides = outline.map((_, i) => [bottom[i], bottom.at(i - 1), top.at(i - 1), top[i]].reverse());
  return [bottom.toReversed(), top, ...sides];
}

const cube = (low, high) =>
  extrude(
    [
      [low, low],
      [high, low],
      [high, high],
      [low, high],
    ],
    low,
    high,
  );

/** Every face has vertices of its own. */
const asObj = (faces) =>
  faces
    .map(
      (face) =>
        `${face.map((point) => `v ${point.join(" ")}\n`).join("")}f ${face.map((_, i) => `${i - face.length}//1`).join(" ")}\n`,
    )
    .join("");

const L_SHAPE = extrude(
  [
    [3, 1],
    [1, 1],
    [1, 3],
    [0, 3],
    [0, 0],
    [3, 0],
  ],
  2,
  4,
);

test("whichever faces are flipped, a concave body comes out merged and facing outward", async () => {
  const flips = fc.array(fc.boolean(), { minLength: 8, maxLength: 8 });
  const property = fc.asyncProperty(flips, async (flipped) => {
    const mesh = await meshOf(asObj(L_SHAPE.map((face, at) => (flipped[at] ? face.toReversed() : face))));
    expect([mesh.vertices.length / 3, mesh.triangles.length / 3]).toEqual([12, 20]);
    expect(volumeOf(mesh)).toBeCloseTo(10, 12);
    const top = facetsOf(mesh).filter((facet) => facet.every(([, , z]) => z === 4));
    expect(top.every(([a, b, c]) => dot(a, cross(b, c)) > 0)).toBe(true);
  });
  await fc.assert(property, { seed: 6, numRuns: 25 });
});

test("vertices that differ by rounding are merged", async () => {
  const [first, ...others] = cube(1, 3);
  const moved = first.map((point) => point.map((value) => value * (1 + 1e-7)));
  expect((await meshOf(asObj([moved, ...others]))).vertices).toHaveLength(24);
});

test("a cavity faces inward however it was written, and a body within it outward", async () => {
  expect(volumeOf(await meshOf(asObj([...cube(0, 9), ...cube(1, 6), ...cube(2, 4)])))).toBeCloseTo(
    729 - 125 + 8,
    10,
  );
});

function asBinaryStl(facets, count = facets.length) {
  const binary = Buffer.alloc(84 + 50 * facets.length);
  binary.write("solid, but binary");
  binary.writeUInt32LE(count, 80);
  for (const [at, facet] of facets.entries()) {
    for (const [i, value] of facet.flat().entries()) binary.writeFloatLE(value, 96 + 50 * at + 4 * i);
  }
  return binary;
}

test("text and binary STL give the same body", async () => {
  const facets = facetsOf(await meshOf(asObj(L_SHAPE)));
  const loops = facets.map(
    (facet) => `outer loop\n${facet.map((point) => ` vertex ${point.join(" ")}\n`).join("")}endloop\n`,
  );
  const binary = asBinaryStl(facets);
  const mesh = await meshOf(binary);
  expect(volumeOf(mesh)).toBeCloseTo(10, 12);
  expect(await meshOf(`solid l\n${loops.join("")}endsolid`)).toEqual(mesh);
  for (const tail of [Buffer.alloc(512), Buffer.from("endsolid ".repeat(40))])
    expect(await meshOf(Buffer.concat([binary, tail]))).toEqual(mesh);
});

test.each([
  [
    asObj(cube(1, 3).slice(1)),
    /m:\d+: The edge from vertex \d+ \(\d, \d, 1\) to vertex \d+ \(\d, \d, 1\) is open/,
  ],
  [asObj([...cube(0, 4), ...cube(1, 5)]), /cuts through another/],
  ["v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 4", /m:4:.*does not exist/],
  ["v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\nf 3 2 1", /no volume/],
])("mesh %# is refused", async (content, message) => {
  await expect(meshOf(content)).rejects.toThrow(message);
});

const twoCubes = async () => [
  ...facetsOf(await meshOf(asObj(cube(1, 3)))),
  ...facetsOf(await meshOf(asObj(cube(5, 8)))),
];

test.each([
  [12, ""],
  [23, ""],
  [12, "\0".repeat(4000)],
  [12, "endsolid ".repeat(20)],
])("a binary STL of 24 facets that counts %i is refused (%#)", async (count, tail) => {
  const file = Buffer.concat([asBinaryStl(await twoCubes(), count), Buffer.from(tail)]);
  await expect(meshOf(file)).rejects.toThrow(`counts ${count} facets, but the file holds 24`);
});

test.each([
  [Buffer.alloc(512), []],
  [Buffer.from(" \r\n\0".repeat(40)), []],
  [Buffer.alloc(49, "x"), []],
  [Buffer.alloc(50, "x"), ["50"]],
  [Buffer.alloc(300, "ABBA CAB"), ["300"]],
  [Buffer.alloc(100, 255), ["100"]],
  [createHash("shake256", { outputLength: 50_000 }).update("noise").digest(), ["50000"]],
])("other bytes after the facets are told of, unless few or blank (%#)", async (tail, told) => {
  const causes = [];
  const file = Buffer.concat([asBinaryStl(await twoCubes()), tail]);
  expect(volumeOf(await meshOf(file, ({ cause }) => causes.push(cause)))).toBeCloseTo(8 + 27, 10);
  expect(causes.map((cause) => cause.split(" bytes")[0])).toEqual(told);
});

test("that warning is among the deck's", async () => {
  const deck = "Wavelength 500\nShapes 1\nmesh Au file=m\nScatterers 1\nSH1 0 0 0 14";
  const m = Buffer.concat([asBinaryStl(await twoCubes()), Buffer.alloc(60, "x")]);
  const { warnings } = await withFiles({ deck, m }, (files) => chooseDialect(deck).prepare("deck", files));
  expect(warnings.map(({ code }) => code)).toContain("mesh-bytes-ignored");
});
