import { addTile, packComplex, packReal, SLICE } from "./tile";

const REAL: i32 = 1;
const CONJUGATE_LEFT: i32 = 2;
const CONJUGATE_RIGHT: i32 = 4;
const UPPER_ONLY: i32 = 8;

/** A packed panel of this depth stays in the first-level cache. */
const DEPTH: i32 = 256;
/** This many packed panels of the left factor stay in the second-level cache. */
const PANELS: i32 = 32;
const EDGE = <i32>memory.data(4 * SLICE, 16);

function pack(to: i32, from: i32, depth: i32, along: i32, across: i32, lines: i32, flags: i32): void {
  if (flags & REAL) packReal(to, from, depth, along, across, lines);
  else packComplex(to, from, depth, along, across, lines, flags != 0);
}

/** Adds a part of the tile at EDGE to C. On the diagonal of a complex matrix, only its upper triangle. */
function addEdge(c: i32, step: i32, bytes: i32, columns: i32, diagonal: bool): void {
  for (let j = 0; j < columns; j++) {
    const end = diagonal && j == 0 ? 16 : bytes;
    for (let i = 0; i < end; i += 8) {
      store<f64>(c + j * step + i, load<f64>(c + j * step + i) + load<f64>(EDGE + j * SLICE + i));
    }
  }
}

/**
 * C += scale · A B, with A(i, p) at a + i·aRow + p·aColumn and B likewise. `work` has room for
 * (32 + panels of B) panels of depth 256.
 */
export function multiply(
  rows: i32,
  columns: i32,
  inner: i32,
  a: i32,
  aRow: i32,
  aColumn: i32,
  b: i32,
  bRow: i32,
  bColumn: i32,
  c: i32,
  step: i32,
  scale: f64,
  flags: i32,
  work: i32,
): void {
  const real = (flags & REAL) != 0;
  const upper = (flags & UPPER_ONLY) != 0;
  const side = real ? 4 : 2;
  const entry = SLICE / side;
  // With one panel of B nothing of A is used twice, so it need not leave the first-level cache.
  const height = columns <= side ? side : PANELS * side;
  for (let p = 0; p < inner; p += DEPTH) {
    const depth = min(DEPTH, inner - p);
    const line = depth * entry;
    const packed = work + height * line;
    for (let j = 0; j < columns; j += side) {
      pack(
        packed + j * line,
        b + p * bRow + j * bColumn,
        depth,
        bRow,
        bColumn,
        columns - j,
        flags & (REAL | CONJUGATE_RIGHT),
      );
    }
    for (let first = 0; first < rows; first += height) {
      const last = min(rows, first + height);
      for (let i = first; i < last; i += side) {
        pack(
          work + (i - first) * line,
          a + i * aRow + p * aColumn,
          depth,
          aColumn,
          aRow,
          rows - i,
          flags & (REAL | CONJUGATE_LEFT),
        );
      }
      for (let j = upper ? first : 0; j < columns; j += side) {
        const end = upper ? min(last, j + side) : last;
        for (let i = first; i < end; i += side) {
          const left = work + (i - first) * line;
          const target = c + i * entry + j * step;
          const diagonal = upper && i == j;
          if (i + side <= rows && j + side <= columns && !diagonal) {
            addTile(depth, left, packed + j * line, target, step, scale, real);
          } else {
            for (let at = 0; at < side * SLICE; at += 16) v128.store(EDGE + at, f64x2.splat(0));
            addTile(depth, left, packed + j * line, EDGE, SLICE, scale, real);
            addEdge(target, step, min(side, rows - i) * entry, min(side, columns - j), diagonal);
          }
        }
      }
    }
  }
}
