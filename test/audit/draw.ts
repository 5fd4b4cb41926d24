import { ARRANGEMENTS } from "./choices/arrangements.js";
import { CHANGES, type Change } from "./choices/changes.js";
import { LIGHT } from "./choices/light.js";
import { OBSERVABLES } from "./choices/observables.js";
import { ORDERS } from "./choices/orders.js";
import { HOSTS, MATERIALS, PARTICLES } from "./choices/particles.js";
import { SURROUNDINGS } from "./choices/surroundings.js";
import { Dice, type Option } from "./dice.js";
import type { FrontEnd, Task } from "./front-ends/front-end.js";
import { FRONT_ENDS } from "./front-ends/index.js";
import type { Problem } from "./problem.js";

/** Each table adds to the problem that those before it have made. */
const STEPS = {
  host: HOSTS,
  material: MATERIALS,
  particle: PARTICLES,
  arrangement: ARRANGEMENTS,
  surroundings: SURROUNDINGS,
  light: LIGHT,
  observable: OBSERVABLES,
};

export const TABLES: Readonly<Record<string, readonly { readonly name: string }[]>> = {
  ...STEPS,
  orders: ORDERS,
  "front end": FRONT_ENDS,
  change: CHANGES,
};

export interface Draw extends Task {
  readonly seed: number;
  /** The name of one entry of each table. */
  readonly choices: readonly string[];
  readonly frontEnd: FrontEnd;
  readonly change: Change;
}

export function drawOf(seed: number): Draw {
  const dice = new Dice(seed);
  const choices: string[] = [];
  const choose = <Subject, Entry extends Option<Subject>>(
    table: readonly Entry[],
    subject: Subject,
  ): Entry => {
    const entry = dice.choose(table, subject);
    if (!entry) throw new Error(`No entry of the audit's next table fits ${choices.join(" ")}.`);
    choices.push(entry.name);
    return entry;
  };
  const wavelength = 400 + dice.below(500);
  let problem: Problem = { wavelength, host: 1, bodies: [], incidences: [[0, 0, 0]], expected: [] };
  for (const table of Object.values(STEPS))
    problem = { ...problem, ...choose(table, problem).make(problem, dice) };
  const orders = choose(ORDERS, problem).make(problem, dice);
  const frontEnd = choose(FRONT_ENDS, { problem, orders });
  const change = choose(CHANGES, problem).make(problem, dice);
  return { seed, choices, problem, orders, frontEnd, change };
}

/** A filter that no seed meets within this many tries has choices that exclude each other. */
const MOST_TRIES = 200_000;

/** The first `count` seeds from `first` whose draws have all the choices of `only`. */
export function seedsFrom(first: number, count: number, only: readonly string[] = []): number[] {
  const known = Object.values(TABLES).flatMap((table) => table.map(({ name }) => name));
  const unknown = only.find((name) => !known.includes(name));
  if (unknown !== undefined) throw new RangeError(`"${unknown}" is no choice. They are: ${known.join(" ")}`);
  const seeds: number[] = [];
  for (let seed = first; seeds.length < count; seed++) {
    const { choices } = drawOf(seed);
    if (only.every((name) => choices.includes(name))) seeds.push(seed);
    else if (seed - (seeds.at(-1) ?? first) > MOST_TRIES)
      throw new RangeError(`No draw has ${only.join(" and ")}.`);
  }
  return seeds;
}
