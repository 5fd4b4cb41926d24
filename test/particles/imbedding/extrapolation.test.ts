import { expect, test } from "vitest";
import { zeros } from "../../../src/linalg/matrix.js";
import { extrapolated } from "../../../src/particles/imbedding/extrapolation.js";
import { engine } from "../../support/engine.js";

/** The T-matrix of one wave that leaves with this amplitude and phase. */
function wave(amplitude, phase) {
  const t = zeros(1, 1);
  t.data.set([(amplitude * Math.cos(phase) - 1) / 2, (amplitude * Math.sin(phase)) / 2]);
  return t;
}

const amplitudeOf = ({ data }) => Math.hypot(1 + 2 * data[0], 2 * data[1]);

test.each([0.01, 0.5, 1.5, 2.5, 3, Math.PI])(
  "a wave keeps its absorption when a resonance turns its phase by %f between the two runs",
  (turn) => {
    for (const amplitude of [1, 0.999]) {
      const limit = extrapolated(engine.backend, wave(amplitude, 0.3), wave(amplitude, 0.3 + turn));
      expect(amplitudeOf(limit)).toBeCloseTo(amplitude, 9);
    }
  },
);
