import fc from "fast-check";
import { expect, test } from "vitest";
import { Refusal } from "../../../src/config/diagnostic.js";
import { lowerMishchenkoDeck } from "../../../src/deck/mishchenko/index.js";
import { chooseDialect } from "../../../src/run/dialects.js";

const lower = (text) => lowerMishchenkoDeck({ name: "deck", text });

function errorsOf(text) {
  try {
    lower(text);
  } catch (thrown) {
    if (thrown instanceof Refusal) return thrown.diagnostics;
    throw thrown;
  }
  return [];
}

test.each([
  "&TMD eps = 1.5D0 , Lam=.55\n npnax=1 /",
  "dust, run 7\n! &tmd EPS=9 /\n  &tmd ! EPS=3 /\n EPS=9 EPS=15e-1; LAM=\n0.55,, NPNAX=+1. MRR=, MRI= NP=-1/ and a remark",
  "$tmd EPS=1*1.5 LAM=5.5-1 NPNAX=1 # one\n$END\n",
  "&tmd EPS=1.5 EPS=1*, LAM=0.55 NPNAX=1 MRR=1*/",
  "& tmd EPS=1.5,LAM=0.55,NPNAX=1,&end",
])("this spelling gives the same problem: %j", (text) => {
  const lowered = lower(text);
  expect(chooseDialect(text).name).toBe("mishchenko");
  expect(lowered.layout).toEqual(lower("&tmd EPS=1.5, LAM=0.55, NPNAX=1 /").layout);
  expect(lowered.warnings).toEqual([]);
});

test("all errors come at once, each at its place", () => {
  const errors = errorsOf("&tmd\n MRRR=1.5\n MRR=-0.1, LAM=2*PI\n AXI=3\n EPS=0,5\n NP=4, NDISTR=2, B=0\n");
  expect(errors.map(({ code, location }) => `${location.line}:${location.column} ${code}`)).toEqual([
    "2:2 unknown-keyword",
    "3:6 bad-value",
    "3:16 bad-number",
    "4:2 unknown-keyword",
    "5:8 unused-value",
    "6:20 missing-keyword",
    "6:20 bad-value",
  ]);
  expect(errors[0].remedy).toBe("Did you mean MRR?");
  expect(errors[3].remedy).toContain("&ampld");
});

test.each([
  ["&tmd EPS=1/2 /", /EPS is "1\/2"/],
  ["&tmd NP=-3 /", /NP is -3/],
  ["&ampld NP=0 /", /NP is 0/],
  ["&tmd NP=4 /", /EPS is 2 by default/],
  ["&tmd EPS=-2 /", /EPS is -2/],
  ["&tmd NPNA=1 /", /NPNA is 1/],
  ["&tmd NKMAX=2.5 /", /NKMAX .* whole/],
  ["&tmd NDISTR=4, R1=3 /", /R1 is 3, which is above R2/],
  ["&tmd NDISTR=5, R1=0 /", /R1 is 0/],
  ["&tmd NDISTR=1, B=1e-20, GAM=100 /", /no particles/],
  ["&tmd MRR=0, MRI=0 /", /no material/],
  ["&tmd LAM=0.5e-6 /", /size parameter/],
  ["&ampld THET=181 /", /THET is 181/],
  ["&mie /", /not a known group/],
  ["EPS=2", /no namelist/],
])("%s is refused", (text, cause) => {
  expect(errorsOf(text).map((error) => error.cause)).toContainEqual(expect.stringMatching(cause));
});

test("a setting after the end of the group is not lost in silence", () => {
  const { warnings } = lower("&tmd EPS=2 /\n! LAM=1\n LAM=0.7 /");
  expect(warnings).toMatchObject([{ code: "late-keyword", location: { line: 3 } }]);
});

test("later distributions shrink in their limits and their number of sizes", () => {
  const { layout, runs } = lower("&tmd NDISTR=5, NPNAX=2, B=-3.5, R1=0.2, R2=0.9, NKMAX=6 /");
  expect(runs.map(({ sizes }) => sizes.length)).toEqual([16, 10]);
  expect(layout.distributions[1].limits).toEqual([0.1, 0.45]);
});

test("a damaged deck is refused at a place, or lowers to finite numbers", () => {
  const decks = [
    "&tmd\n NDISTR=1, NPNAX=2, AXMAX=6, B=0.25, GAM=1.5, R1=0.02, R2=0.7, NKMAX=8,\n RAT=1, NP=-2, EPS=0.6, LAM=0.7 /",
    "&tmd NDISTR=3, B=0.2, NP=4, EPS=0.1, MRI=1D-3 ! dust\n/",
    "&ampld AXI=4, NP=-3, ALPHA=60, THET0=140, DDELT=1D-5 /",
  ];
  const pieces = [
    "",
    "0",
    "-",
    ".",
    ",",
    "=",
    "/",
    "&",
    "!",
    "\n",
    "D9",
    "e-29",
    "e400",
    "5",
    "(",
    "'",
    "constructor=",
  ];
  const edit = fc.tuple(fc.nat(), fc.nat(3), fc.constantFrom(...pieces));
  fc.assert(
    fc.property(fc.constantFrom(...decks), fc.array(edit, { minLength: 1, maxLength: 3 }), (deck, edits) => {
      const text = edits.reduce((old, [place, cut, piece]) => {
        const at = place % old.length;
        return old.slice(0, at) + piece + old.slice(at + cut);
      }, deck);
      const errors = errorsOf(text);
      for (const { location } of errors) expect(location.file).toBe("deck");
      if (errors.length > 0) return;
      JSON.stringify(lower(text), (key, value) => {
        if (typeof value === "number" && !/order/i.test(key)) expect(Number.isFinite(value), key).toBe(true);
        return value;
      });
    }),
    { seed: 7, numRuns: 600 },
  );
});
