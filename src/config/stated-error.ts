/** In the place of an estimated relative error, this says that there is none: no digit is vouched for. */
export const NO_ESTIMATE = 1;

/** An error to two digits, rounded up, so that one which misses its tolerance never reads as equal to it. */
export function roundedUp(error: number): number {
  const nearest = Number(error.toPrecision(2));
  if (nearest >= error) return nearest;
  return Number((nearest + 10 ** (Math.floor(Math.log10(error)) - 1)).toPrecision(2));
}
