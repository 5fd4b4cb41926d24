/** A change can be small by chance, so the error is never put below this share of the change before it. */
const CHANCE = 1 / 30;

/** What follows two changes if they go on as a geometric series, and at least the last of them. */
export function remainderAfter(before: number, last: number): number {
  const ratio = Math.min(last / before || 0, 1 - CHANCE);
  return last * Math.max(1, ratio / (1 - ratio));
}

/** The error that is left after some changes of a result. Changes within `noise` show no trend. */
export function errorAfter(changes: readonly number[], noise: number): number {
  const [last = Infinity, before] = changes.toReversed();
  if (before === undefined) return last > noise ? last / CHANCE : last;
  return Math.max(last > noise ? remainderAfter(before, last) : last, before * CHANCE);
}

/** Changes that still grow say nothing of where they will end, however small they are. */
export function isGrowing(changes: readonly number[], noise: number): boolean {
  const [last = 0, before = Infinity] = changes.toReversed();
  return last > noise && last >= before;
}
