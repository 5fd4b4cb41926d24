import { complex } from "../../../src/math/complex.js";
import { distance } from "../../../src/math/geometry.js";
import { balanceExponents, mediumOf } from "../../../src/waves/medium.js";
import { modeCount } from "../../../src/waves/modes.js";
import { seededNumbers } from "../../support/numbers.js";

/** Media with a vacuum wavenumber of 0.9. */
const WAVELENGTH = (2 * Math.PI) / 0.9;
export const MEDIA = {
  lossless: mediumOf(WAVELENGTH, complex(1.1)),
  absorbing: mediumOf(WAVELENGTH, complex(1.2, 0.08)),
  active: mediumOf(WAVELENGTH, complex(1.25, 0.01), complex(1.05, 0.03)),
};

/** Balls that do not overlap, at random in a box; `kinds` are pairs of radius and order, taken in turn. */
export function scatterBalls(count, kinds, sides, seed) {
  const next = seededNumbers(seed);
  const balls = [];
  while (balls.length < count) {
    const [radius, order] = kinds[balls.length % kinds.length];
    const position = sides.map((side) => side * next());
    if (balls.every((ball) => distance(ball.position, position) > ball.radius + radius))
      balls.push({ position, radius, order });
  }
  return balls;
}

/** A cluster of one domain, with ports but no members. */
export function cloudOf(balls, medium) {
  let size = 0;
  const ports = balls.map(({ position, radius, order }) => {
    const port = { position, order, exponents: balanceExponents(medium.left, radius, order), offset: size };
    size += modeCount(order);
    return port;
  });
  return { members: [], domains: [{ medium, ports }], size };
}
