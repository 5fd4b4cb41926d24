import type { AmpldLayout } from "../../config/mishchenko-layout.js";
import { widening } from "../fortran.js";
import type { OutputFolder } from "../output-folder.js";
import { required } from "../terms/required.js";
import type { Writer } from "../writer.js";
import { headLines, sphereName, timeLine } from "./common-lines.js";

const { D, F } = widening;

/** He prints by rows what is stored by columns. */
const AMPLITUDES = { S11: 0, S12: 4, S21: 2, S22: 6 };
const STOKES = [0, 1, 2, 3];

export function ampldWriter({ particle, radius, angles }: AmpldLayout, folder: OutputFolder): Writer {
  const file = folder.create("test");
  return {
    add: (_run, results) => {
      const [{ amplitudeMatrices: s, phaseMatrices: z }] = required(results, "farField");
      const lines = [
        ...headLines(particle, ""),
        `${sphereName(particle)} RADIUS=${F(radius, 8, 4)}`,
        (["thet0", "thet", "phi0", "phi", "alpha", "beta"] as const)
          .map((name) => `${name}=${F(angles[name], 6, 2)}`)
          .join("  "),
        "AMPLITUDE MATRIX",
        ...Object.entries(AMPLITUDES).map(
          ([name, at]) => `${name}=${D(s[at], 11, 5)} + i*${D(s[at + 1], 11, 5)}`,
        ),
        "PHASE MATRIX",
        ...STOKES.map((row) => STOKES.map((column) => F(z[row + 4 * column], 10, 4)).join("")),
      ];
      for (const line of lines) file.line(line);
    },
    finish: () => file.line(timeLine()),
  };
}
