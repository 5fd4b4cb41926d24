import { expect, test } from "vitest";
import { ProgressBar } from "../../src/cli/progress-bar.js";

function drawn(terminal, ...updates) {
  const lines = [];
  const bar = new ProgressBar({ ...terminal, write: (text) => lines.push(text.replace("\r\x1b[K", "")) });
  for (const [fraction, elapsed] of updates) bar.update(fraction, elapsed);
  bar.clear();
  return lines;
}

test("a long run on a terminal shows the time left, and leaves the line empty", () => {
  expect(drawn({ isTTY: true, columns: 80 }, [0.001, 0.5], [0.1, 900], [0.2, 900.01], [0.5, 1000])).toEqual([
    "[###---------------------------]  10%  2 h 15 min left",
    "[###############---------------]  50%  16 min 40 s left",
    "",
  ]);
});

test("a narrow terminal gets the figures alone, and a log file nothing", () => {
  expect(drawn({ isTTY: true, columns: 40 }, [0.5, 4])).toEqual([" 50%  4.0 s left", ""]);
  expect(drawn({ isTTY: false }, [0.5, 4])).toEqual([]);
});
