import { expect, test, vi } from "vitest";
import { createKeep } from "../../src/linalg/engine.js";
import { BackendChoice } from "../../src/run/backend-choice.js";

// A limit that this process has already filled.
vi.mock("../../src/run/threads/address-limit.js", async (original) => ({
  ...(await original<object>()),
  addressLimit: () => 1e8,
}));

test.each(["", "libopenblas.so.0"])(
  "where ulimit -v keeps the library %j out, the remedy is to raise it",
  (named) => {
    vi.stubEnv("SCATTERDECK_BLAS_LIBRARY", named);
    expect(() => new BackendChoice("blas", createKeep())).toThrow(
      /leaves no room.*Raise the limit of ulimit -v/s,
    );
    vi.unstubAllEnvs();
  },
);
