// The audit must be able to fail. Here its laws meet a product that is wrong on purpose.
import { describe, expect, test } from "vitest";
import { Refusal } from "../../src/config/diagnostic.js";
import { complex } from "../../src/math/complex.js";
import { scratchFolder } from "../support/scratch-folder.js";
import { CHANGES } from "./choices/changes.js";
import { Dice } from "./dice.js";
import { type Draw, drawOf, seedsFrom, TABLES } from "./draw.js";
import type { Input } from "./front-ends/front-end.js";
import { TERMS_CENTRED } from "./front-ends/terms.js";
import { type Verdict, verdictOn } from "./laws.js";
import { mieArrays } from "./mie.js";
import { type Orders, type Problem, sphereOf } from "./problem.js";
import { type Answer, Solver } from "./solve.js";
import { brokenBounds } from "./tally.js";

const sphere = (radius: number, re: number, im: number, x = 0) => ({
  ...sphereOf(radius),
  permittivity: complex(re, im),
  position: [x, 7, -11] as const,
});

const LONE: Problem = {
  wavelength: 530,
  host: 1.7689,
  bodies: [sphere(43, 3.1, 0.4)],
  incidences: [[0.4, 0.9, 0]],
  expected: ["absorption"],
};
const PAIR: Problem = { ...LONE, bodies: [sphere(43, 3.1, 0.4, -60), sphere(31, -7, 1.5, 45)] };
const [AUTOMATIC, FIXED]: Orders[] = [{ tolerance: 1e-4 }, { order: 6, ampleOrigin: true }];

type Fault = (answer: Answer) => Answer;

/** Multiplies the arrays whose names match. */
const scaled =
  (factor: number, names = /extinction|scattering|absorption/): Fault =>
  (answer) => {
    const arrays = Object.entries(answer.arrays).map(([name, array]) => [
      name,
      names.test(name) ? { ...array, data: array.data.map((value) => factor * value) } : array,
    ]);
    return { ...answer, arrays: Object.fromEntries(arrays) };
  };

/** The verdict, when the runs whose titles start with `where` have the fault. */
function verdictWith(
  problem: Problem,
  orders: Orders,
  fault: Fault,
  where = "audited",
  change = CHANGES[0],
): Promise<Verdict> {
  class FaultySolver extends Solver {
    override async solve(title: string, input: Input, mostSeconds?: number): Promise<Answer> {
      const answer = await super.solve(title, input, mostSeconds);
      return title.startsWith(where) ? fault(answer) : answer;
    }
  }
  const draw: Draw = {
    seed: 0,
    choices: [change.name],
    problem,
    orders,
    frontEnd: TERMS_CENTRED,
    change: change.make(problem, new Dice(1)),
  };
  return verdictOn(draw, new FaultySolver(scratchFolder()));
}

const lawsOf = async (verdict: Promise<Verdict>): Promise<string[]> =>
  (await verdict).violations.map(({ law }) => law);

describe("the laws", () => {
  test.each([
    [LONE, AUTOMATIC],
    [LONE, FIXED],
    [PAIR, AUTOMATIC],
    [PAIR, FIXED],
  ])("pass a right answer (%#)", async (problem, orders) => {
    expect(await verdictWith(problem, orders, (answer) => answer)).toMatchObject({
      outcome: "judged",
      violations: [],
    });
  });

  test("hold a lone sphere to Mie's series, even if every run agrees", async () => {
    expect(await lawsOf(verdictWith(LONE, AUTOMATIC, scaled(1.001), ""))).toEqual(["mie, stated-error"]);
  });

  test.each([
    [2, []],
    [4, ["stated-error"]],
  ])("measure an error of %d times the stated one", async (ratio, laws) => {
    const fault: Fault = (answer) => ({ ...scaled(1 + ratio * 1e-3)(answer), statedError: 1e-3 });
    const verdict = verdictWith(PAIR, AUTOMATIC, fault);
    expect(await lawsOf(verdict)).toEqual(laws);
    expect((await verdict).ratio).toBeCloseTo(ratio, 1);
  });

  test.each([
    [1.04, [], "judged", []],
    [1.06, [], "judged", ["silence"]],
    [1.06, ["overlap"], "judged", ["silence"]],
    [1.06, ["order-too-low"], "warned", []],
  ])(
    "judge a factor of %d at a fixed order, with the warnings %j",
    async (factor, warnings, outcome, laws) => {
      const verdict = verdictWith(PAIR, FIXED, (answer) => ({ ...scaled(factor)(answer), warnings }));
      expect(await lawsOf(verdict)).toEqual(laws);
      expect((await verdict).outcome).toBe(outcome);
    },
  );

  test("let no warning excuse a stated error", async () => {
    const fault: Fault = (answer) => ({ ...scaled(1.01)(answer), warnings: ["order-too-low"] });
    expect(await lawsOf(verdictWith(PAIR, AUTOMATIC, fault))).toEqual(["stated-error"]);
  });

  test("take a stated error of 1 as no claim, which needs a warning", async () => {
    const unsure = (warnings: string[]) =>
      verdictWith(PAIR, AUTOMATIC, (answer) => ({ ...answer, statedError: 1, warnings }));
    const warned = await unsure(["t-matrix-inaccurate"]);
    expect([warned.outcome, warned.ratio, warned.violations]).toEqual(["warned", undefined, []]);
    expect(await lawsOf(unsure([]))).toEqual(["silence"]);
  });

  test.each(CHANGES)("see a millionth in $name", async (change) => {
    expect(await lawsOf(verdictWith(PAIR, FIXED, scaled(1 + 1e-6), "after", change))).toEqual([change.name]);
  });

  test("see a millionth of the energy go missing", async () => {
    expect(await lawsOf(verdictWith(PAIR, FIXED, scaled(1 - 1e-6, /^scattering$/), ""))).toEqual(["energy"]);
  });

  test("miss neither a NaN nor an array that is not there", async () => {
    expect(await lawsOf(verdictWith(PAIR, FIXED, scaled(NaN, /^scattering$/)))).toContain("silence");
    const lacking = { ...PAIR, expected: ["phase_matrix"] };
    expect(await lawsOf(verdictWith(lacking, FIXED, (answer) => answer))).toEqual(["complete"]);
  });

  test("tell a refusal from a crash", async () => {
    const throwing = (error: Error) =>
      verdictWith(PAIR, FIXED, () => {
        throw error;
      });
    const refusal = (code: string) => new Refusal({ code, cause: "A cause.", remedy: "A remedy." });
    expect(await throwing(refusal("too-large"))).toMatchObject({ outcome: "refused", violations: [] });
    expect(await lawsOf(throwing(refusal("not-finite")))).toEqual(["no-crash"]);
    expect(await lawsOf(throwing(new TypeError("a bug")))).toEqual(["no-crash"]);
  });
});

test("an audit fails if it excuses many draws, or if many stated errors are too small", () => {
  const hundred = (count: number, odd: Partial<Verdict>) =>
    Array.from({ length: 100 }, (_, seed) => ({
      ...{
        seed,
        choices: [],
        seconds: 0,
        violations: [],
        warnings: [],
        outcome: "judged" as const,
        ratio: 0.5,
      },
      ...(seed < count && odd),
    }));
  expect(brokenBounds(hundred(1, { ratio: 2 }))).toEqual([]);
  expect(brokenBounds(hundred(2, { ratio: 2 }))).toHaveLength(1);
  for (const outcome of ["warned", "undecided", "refused", "abandoned"] as const)
    expect(brokenBounds(hundred(40, { outcome }))).toHaveLength(1);
});

test("the audit's own Mie series gives the example of Bohren and Huffman's Appendix A", () => {
  const radius = 525;
  const { scattering } = mieArrays({
    ...LONE,
    wavelength: 632.8,
    host: 1,
    bodies: [sphere(radius, 1.55 ** 2, 0)],
  });
  expect(scattering.data[0] / (Math.PI * radius ** 2)).toBeCloseTo(3.10543, 5);
});

test("the audit's own Mie series holds where sin x is zero", () => {
  const { extinction } = mieArrays({ ...LONE, wavelength: 500, host: 1, bodies: [sphere(1000, 2.25, 0)] });
  expect(extinction.data[0] / 8.151533e6).toBeCloseTo(1, 6);
});

test("the long audit draws every entry of every table, and a seed always gives the same draw", () => {
  const drawn = new Set(seedsFrom(1, 2000).flatMap((seed) => drawOf(seed).choices));
  const names = Object.values(TABLES).flatMap((table) => table.map(({ name }) => name));
  expect([...drawn].sort()).toEqual(names.sort());
  expect(drawOf(7).problem).toEqual(drawOf(7).problem);
});
