import { expect, test } from "vitest";
import { LINEAR_X, RIGHT_CIRCULAR } from "../../../src/config/polarisations.js";
import { copyOf } from "../../../src/linalg/matrix.js";
import { rowsOf } from "../../../src/schemes/cluster.js";
import { Illumination } from "../../../src/schemes/illumination.js";
import { engine } from "../../support/engine.js";
import { relativeDifference } from "../../support/numbers.js";
import { cloudOf, MEDIA, scatterBalls } from "./clouds.js";

test.each(Object.keys(MEDIA))(
  "a beam reaches many ports at once as it reaches each alone, in a %s medium",
  (name) => {
    const balls = scatterBalls(
      10,
      [
        [1.5, 5],
        [0.3, 2],
      ],
      [14, 12, 16],
      3,
    );
    const {
      domains: [{ ports, medium }],
      size,
    } = cloudOf(balls, MEDIA[name]);
    // The focus is the centre of a port.
    const config = {
      incidences: [{ angles: [0.7, 1.1, 0.3] }],
      beam: { waist: 9, focus: ports[3].position },
    };
    const light = new Illumination(config, [LINEAR_X, RIGHT_CIRCULAR], medium);
    const together = light.atPorts(ports, size, engine);
    for (const port of ports) {
      const alone = light.about(port, engine.backend);
      expect(relativeDifference(copyOf(rowsOf(together, port)).data, alone.data)).toBeLessThan(1e-11);
    }
  },
);
