import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { zeros } from "../../../src/linalg/matrix.js";
import { Keeper } from "../../../src/run/checkpoint/keeper.js";
import { modeCount } from "../../../src/waves/modes.js";
import { withFiles } from "../../support/deck-folder.js";
import { engine } from "../../support/engine.js";

test.each([
  [2, true],
  [90, false],
])("a T-matrix of order %i is saved: %s", (order, isSaved) =>
  withFiles({}, (files) => {
    const folder = join(files.folder, "checkpoint");
    const keeper = new Keeper({ folder, header: {}, intervalMs: 0, resumed: false }, 0, engine, () => {});
    // Zeros that are never touched take no memory.
    const matrix = zeros(modeCount(order), modeCount(order));
    keeper.save({
      wavelengthIndex: 0,
      warnings: [],
      collectiveTMatrix: { structure: "dense", order, matrix },
    });
    expect(existsSync(folder)).toBe(isSaved);
  }),
);
