const LOWEST = -1075;
const HIGHEST = 1023;
const POWERS = Float64Array.from({ length: HIGHEST - LOWEST + 1 }, (_, i) => 2 ** (i + LOWEST));

/** 2^exponent for an integer exponent. Scaling by it is exact, short of underflow. */
export function powerOfTwo(exponent: number): number {
  if (exponent > HIGHEST) return Infinity;
  return exponent < LOWEST ? 0 : POWERS[exponent - LOWEST];
}
