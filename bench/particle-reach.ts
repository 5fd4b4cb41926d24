// The largest spheroids whose T-matrices converge to 1e-4, as k·max(a, c), oblate and prolate.
//   smarties                     runs every size in Tables 1 and 2 of Somerville, Auguié & Le Ru (2016)
//   <re>,<im> <aspect> …         finds the largest size of SIZES that converges with method=double-double
import { Refusal } from "../src/config/diagnostic.js";
import { abs, type Complex, complex } from "../src/math/complex.js";
import type { NullFieldMethod } from "../src/particles/null-field/body.js";
import { nullFieldTMatrix } from "../src/particles/null-field/index.js";
import { createEngine } from "../src/run/engine.js";

const TOLERANCE = 1e-4;
const SIZES = [5, 6, 7, 8, 10, 12, 14, 17, 20, 24, 28, 34, 40, 48, 56, 66, 80, 95, 110, 130, 160, 200];

const SMARTIES_ASPECTS = [1.1, 2, 4, 10, 20, 100];
/** The index, and for each aspect ratio the larger of the oblate and the prolate limit. */
const SMARTIES: readonly [Complex, number[]][] = [
  [complex(1.311), [80, 50, 45, 35, 35, 35]],
  [complex(1.5), [50, 35, 30, 27, 27, 25]],
  [complex(1.5, 0.02), [60, 40, 30, 27, 27, 27]],
  [complex(1.5, 2), [80, 20, 14, 12, 12, 10]],
  [complex(2.5), [22, 18, 12, 12, 12, 12]],
  [complex(4, 0.1), [16, 11, 8, 7, 7, 6]],
  [complex(0.1, 4), [60, 10, 7, 6, 6, 5]],
];

const engine = createEngine({ backend: "wasm", threads: 1 });

function seconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

/** The CPU seconds that it takes, if it converges. `ratio` is c/a. */
function attempt(
  x: number,
  ratio: number,
  relativeIndex: Complex,
  method?: NullFieldMethod,
): number | undefined {
  const shape = { kind: "spheroid", a: x / Math.max(1, ratio), c: x * Math.min(1, ratio) } as const;
  const start = seconds();
  try {
    nullFieldTMatrix({ shape, wavenumber: 1, relativeIndex, tolerance: TOLERANCE, method }, engine);
    return seconds() - start;
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

const describe = (x: number, time?: number): string =>
  `${x} (${time === undefined ? "FAILS" : `${time.toFixed(1)} s`})`;

/** Steps up from a guess while the size converges, or else down until it does. */
function largest(ratio: number, index: Complex): string {
  const guess = 100 / (abs(index) + index.im);
  let i = SIZES.findLastIndex((size) => size <= guess);
  const timeAt = (at: number): number | undefined => attempt(SIZES[at], ratio, index, "double-double");
  let time = timeAt(i);
  if (time === undefined) while (time === undefined && i > 0) time = timeAt(--i);
  else {
    for (let next: number | undefined; i + 1 < SIZES.length; i++, time = next) {
      next = timeAt(i + 1);
      if (next === undefined) break;
    }
  }
  return describe(SIZES[i], time);
}

const [first = "smarties", ...aspects] = process.argv.slice(2);
if (first === "smarties") {
  for (const [index, sizes] of SMARTIES) {
    const cells = sizes.map((x, i) =>
      [1 / SMARTIES_ASPECTS[i], SMARTIES_ASPECTS[i]]
        .map((ratio) => describe(x, attempt(x, ratio, index)))
        .join(" / "),
    );
    console.log(`${index.re} + ${index.im}i | ${cells.join(" | ")}`);
  }
} else {
  const [re, im] = first.split(",").map(Number);
  for (const aspect of aspects.map(Number)) {
    console.log(
      `${first} | ${aspect} | ${[1 / aspect, aspect].map((ratio) => largest(ratio, complex(re, im))).join(" / ")}`,
    );
  }
}
