import { setTimeout as sleep } from "node:timers/promises";
import { expect, test, vi } from "vitest";
import { findLibrary, givesKnownAnswers } from "../../src/linalg/blas/find-library.js";
import { libraryNames } from "../../src/linalg/blas/library.js";
import { createKeep } from "../../src/linalg/engine.js";
import { copyOf, zeros } from "../../src/linalg/matrix.js";
import { asReal } from "../../src/linalg/wasm/stage.js";
import { BackendChoice } from "../../src/run/backend-choice.js";
import { coreTypeFor } from "../../src/run/blas-environment.js";
import { createEngine } from "../../src/run/engine.js";
import { distance, randomMatrix, shifted } from "../linalg/matrices.js";
import { engine, engines } from "../support/engine.js";

const names = engines.map(({ backend }) => backend.name);

test("auto starts on WebAssembly, and turns to the library for large work", () => {
  const { backend } = createEngine({ backend: "auto", threads: 1 });
  backend.multiply(zeros(30, 30), zeros(30, 30), zeros(30, 30));
  expect(backend.name).toBe("wasm");
  backend.multiply(zeros(400, 400), zeros(400, 400), zeros(400, 400));
  expect(backend.name).toBe(names.at(-1));
});

test("without a library, blas is refused and auto goes on", () => {
  const absent = ["libscatterdeck-absent.so"];
  expect(() => new BackendChoice("blas", createKeep(), absent)).toThrow("[blas-unavailable]");
  expect(new BackendChoice("auto", createKeep(), absent).chooser()(1e12).name).toBe("wasm");
});

test.runIf(names.includes("blas"))("a library with a faulty routine fails the check", () => {
  const library = findLibrary(libraryNames(process.platform));
  expect(givesKnownAnswers(library)).toBe(true);
  for (const routine of ["zgemm", "zgetrf", "ztrsm"]) {
    expect(givesKnownAnswers({ ...library, [routine]: () => {} })).toBe(false);
  }
});

test("OpenBLAS's kernels are chosen by what the processor can do", () => {
  expect(coreTypeFor("flags\t: sse2 fma avx2 avx512f avx512dq avx512cd avx512bw avx512vl\n")).toBe(
    "SkylakeX",
  );
  expect(coreTypeFor("flags\t: sse2 fma avx2 avx512f\n")).toBe("Haswell");
  expect(coreTypeFor("Features\t: fp asimd\n")).toBeUndefined();
});

test.each([0, -1, 1.5, Number.NaN])("%d threads are refused", (threads) => {
  expect(() => createEngine({ backend: "wasm", threads })).toThrow("[bad-thread-count]");
});

function largeResults(backend) {
  const order = 613;
  const b = randomMatrix(order, 250, 1, 1);
  const [product, real, solved] = [randomMatrix(order, 250, 2, 1), zeros(order, 250), copyOf(b)];
  backend.multiply(product, shifted(order, 1, 0), b, { left: "adjoint", scale: -2, accumulate: true });
  backend.multiplyReal(asReal(real), asReal(b), asReal(randomMatrix(125, 250, 3)), { right: "transpose" });
  backend.factorise(shifted(order, 3, 1)).solve(solved, "transpose");
  return [product.whole, real, solved, backend.factoriseSymmetric(shifted(order, 5, 2, true)).project(b)];
}

test.each(names)("three threads on %s give what one gives", async (backend) => {
  const expected = largeResults(engine.backend);
  const threaded = createEngine({ backend, threads: 3 });
  for (let round = 0; round < 2; round++) {
    await sleep(200);
    for (const [i, result] of largeResults(threaded.backend).entries())
      expect(distance(result, expected[i])).toBeLessThan(1e-11);
  }
  threaded.close();
});

// .ci/machines tries the real builds of OpenBLAS, and MKL.
test("a library that is named and cannot be had is refused, unless none is to be used", ({
  onTestFinished,
}) => {
  vi.stubEnv("SCATTERDECK_BLAS_LIBRARY", "libscatterdeck-absent.so");
  onTestFinished(() => void vi.unstubAllEnvs());
  expect(() => createEngine({ backend: "auto", threads: 1 })).toThrow(
    /libscatterdeck-absent.*blas-unavailable/s,
  );
  expect(createEngine({ backend: "wasm", threads: 1 }).backend.name).toBe("wasm");
});
