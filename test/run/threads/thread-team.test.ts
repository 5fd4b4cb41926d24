import { resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { buildSync } from "esbuild";
import fc from "fast-check";
import { afterAll, expect, test } from "vitest";
import { Refusal } from "../../../src/config/diagnostic.js";
import { SingularMatrixError } from "../../../src/linalg/backend.js";
import { createEngine } from "../../../src/run/engine.js";
import { inWorker, square, sumOfSquares, teamSize } from "./probe-tasks.js";

const script = resolve("generated/test/probe-worker.mjs");
buildSync({
  entryPoints: ["test/run/threads/probe-worker.ts"],
  outfile: script,
  bundle: true,
  format: "esm",
  platform: "node",
  packages: "external",
});

/** An engine old enough to start its workers at the first `map`. */
async function settledEngine(path = script) {
  const engine = createEngine({ backend: "wasm", threads: 3 }, path);
  await sleep(200);
  return engine;
}

function twice(action, given = {}) {
  const input = { action, ...given, begun: new Int32Array(new SharedArrayBuffer(4)) };
  return [input, input];
}

const { team, close } = await settledEngine();
afterAll(close);
const upTo = (count) => Array.from({ length: count }, (_, i) => i);

test("workers take part", () => {
  expect(Math.max(...team.map(inWorker, twice("identify")))).toBeGreaterThan(0);
  expect(Math.max(...team.stream(inWorker, twice("identify")))).toBeGreaterThan(0);
});

test("outputs come in the order of the inputs", () => {
  const property = fc.property(fc.array(fc.integer(), { maxLength: 500, size: "max" }), (xs) => {
    const squares = xs.map((x) => x * x);
    expect(team.map(square, xs)).toEqual(squares);
    expect([...team.stream(square, xs)]).toEqual(squares);
  });
  fc.assert(property, { seed: 1, examples: [[[]], [[3]]] });
});

test("a lone input has the whole team, and one of many has its own thread", () => {
  expect(team.map(teamSize, [0])).toEqual([3]);
  expect([...team.stream(teamSize, [0])]).toEqual([3]);
  expect(new Set(team.stream(teamSize, upTo(13)))).toEqual(new Set([1]));
});

test("a task and the reader of a stream may both call map", () => {
  expect(team.map(sumOfSquares, [[1, 2], [3], []])).toEqual([5, 9, 0]);
  const nested = Array.from(team.stream(square, upTo(50)), (x) => team.map(square, [x, 2, 3]));
  expect(nested).toEqual(upTo(50).map((x) => [x ** 4, 4, 9]));
});

test("a stream reads only a little ahead, and may be abandoned", () => {
  let [taken, closed] = [0, false];
  function* endless() {
    try {
      for (;;) yield taken++;
    } finally {
      closed = true;
    }
  }
  for (const x of team.stream(square, endless())) if (x === 100) break;
  expect(taken).toBeLessThan(110);
  expect(closed).toBe(true);
  expect(team.map(square, [2, 3])).toEqual([4, 9]);
});

test("what a worker throws keeps its class and its diagnostics", () => {
  expect(() => team.map(inWorker, twice("refuse"))).toThrow(Refusal);
  expect(() => [...team.stream(inWorker, twice("refuse"))]).toThrow("deck:3: It is wrong. Mend it. [probe]");
  expect(() => team.map(inWorker, twice("singular"))).toThrow(SingularMatrixError);
});

test("a worker's death is reported, and the caller can go on alone", async () => {
  const engine = await settledEngine();
  expect(() => engine.team.map(inWorker, twice("exit"))).toThrow("[worker-lost]");
  expect(engine.team.map(square, [2, 3])).toEqual([4, 9]);
});

test("what ends a worker between tasks is thrown by the caller, with its cause", async () => {
  const engine = await settledEngine();
  const work = async () => {
    engine.team.map(inWorker, twice("breakPort"));
    for (let attempt = 0; attempt < 200; attempt++) {
      await sleep(20);
      [...engine.team.stream(square, [2, 3])];
    }
  };
  await expect(work()).rejects.toThrow("Out of its depth.");
  expect(engine.team.map(square, [2, 3])).toEqual([4, 9]);
});

test("views that reach past 4 GiB of shared memory pass to a worker and back", () => {
  // Only the pages that are written take memory.
  const whole = new Float64Array(new SharedArrayBuffer(2 ** 32 + 80));
  const far = whole.subarray(2 ** 29 + 3);
  [whole[0], far[0], far[6]] = [1, 20, 300];
  const outputOf = (action) =>
    team.map(inWorker, twice(action, { views: [whole, far] })).find((output) => typeof output === "object");
  expect(outputOf("sum")).toEqual([
    [2 ** 29 + 10, 301],
    [7, 320],
  ]);
  const echoed = outputOf("echo");
  expect(echoed.get(0).length).toBe(whole.length);
  expect([...echoed.get(1)]).toEqual([...far]);
});

test("the caller does all the work if no worker can start", async () => {
  const engine = await settledEngine(resolve("generated/test/absent.mjs"));
  expect(engine.team.map(square, [2, 3, 4])).toEqual([4, 9, 16]);
  engine.close();
});
