/** `count` arrays of zeros that reach other threads without a copy. */
export function sharedArrays(count: number, length: number): Float64Array[] {
  const buffer = new SharedArrayBuffer(Float64Array.BYTES_PER_ELEMENT * count * length);
  const all = new Float64Array(buffer);
  return Array.from({ length: count }, (_, i) => all.subarray(i * length, (i + 1) * length));
}

export function addScaled(target: Float64Array, source: Float64Array, factor: number): void {
  for (let i = 0; i < source.length; i++) target[i] += factor * source[i];
}
