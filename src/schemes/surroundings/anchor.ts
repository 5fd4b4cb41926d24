import type { Site } from "../../waves/site.js";

/** A site directly in a layer, with its rows in a vector of waves. */
export interface Anchor extends Site {
  readonly offset: number;
  readonly layer: number;
  /** Of the circumscribing sphere; zero for a point of a map. */
  readonly radius: number;
}

/** The items that have the same key, in the order of their first appearance. */
export function groupsOf<Item>(items: Iterable<Item>, keyOf: (item: Item) => string | number): Item[][] {
  const groups = new Map<string | number, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return [...groups.values()];
}
