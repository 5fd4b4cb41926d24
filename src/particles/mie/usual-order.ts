/** Wiscombe's order for a sphere of size parameter x, which gives its cross-sections to six digits or so. */
export const usualOrder = (x: number): number => Math.ceil(x + 4 * Math.cbrt(x) + 2);
