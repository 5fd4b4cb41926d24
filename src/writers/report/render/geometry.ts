import { rotate } from "../../../math/geometry.js";
import type { Body, GeometryFigure } from "../figure.js";
import { fitted, framed, legend, PLOT, type Scale, scaleFor } from "./axes.js";
import { convexHull, type Point, surfacePoints } from "./outline.js";
import { type Box, colourOf, type Markup, picture, pixels, rgbOf, tag } from "./svg.js";

/** More bodies than this are painted as discs in a picture, whose size does not grow with them. */
const MOST_DRAWN = 400;
const MOST_MATERIALS = 6;
/** A picture has this many shades from a disc's middle to its rim. */
const SHADES = 4;

/** From the cluster's lengths to those of the figure. */
interface Projection {
  readonly view: readonly [number, number];
  readonly zoom: number;
  centre(body: Body): Point;
  colour(body: Body): string;
}

function drawn(body: Body, { view, zoom, centre, colour }: Projection): Markup {
  const [cx, cy] = centre(body);
  const outlines = body.shapes.toReversed().map((shape) => {
    if (shape.kind === "sphere") return tag("circle", { cx, cy, r: zoom * shape.radius });
    const turned = surfacePoints(shape).map((point) => rotate(point, body.orientation));
    const hull = convexHull(turned.map((point) => [cx + zoom * point[view[0]], cy - zoom * point[view[1]]]));
    return tag("polygon", { points: [...new Set(hull.map((point) => point.map(pixels).join()))].join(" ") });
  });
  const unknown = tag("circle", { cx, cy, r: zoom * body.radius, "stroke-dasharray": "4 3" });
  return tag("g", { fill: colour(body) }, outlines.length > 0 ? outlines : unknown);
}

function painted(bodies: readonly Body[], box: Box, { zoom, centre, colour }: Projection): Markup {
  const [width, height] = [Math.round(box.width), Math.round(box.height)];
  const rgba = new Uint8Array(4 * width * height).fill(255);
  for (const body of bodies) {
    const [x, y] = centre(body);
    const radius = Math.max(0.75, zoom * body.radius);
    const rgb = rgbOf(colour(body));
    const within = (middle: number, size: number): number[] => [
      Math.max(0, Math.floor(middle - radius)),
      Math.min(size, Math.ceil(middle + radius)),
    ];
    const [[left, right], [top, bottom]] = [within(x - box.x, width), within(y - box.y, height)];
    for (let row = top; row < bottom; row++) {
      for (let column = left; column < right; column++) {
        const squared = ((column + 0.5 + box.x - x) ** 2 + (row + 0.5 + box.y - y) ** 2) / radius ** 2;
        const light = 1 - (0.6 * Math.floor(SHADES * squared)) / SHADES;
        if (squared < 1)
          rgba.set(
            rgb.map((channel) => light * channel),
            4 * (row * width + column),
          );
      }
    }
  }
  return picture(box, width, rgba);
}

export function renderGeometry(figure: GeometryFigure): Markup {
  const { bodies, view } = figure;
  const extents = view.map((axis) =>
    scaleFor(bodies.flatMap(({ position, radius }) => [position[axis] - radius, position[axis] + radius])),
  );
  const box = fitted(PLOT, 1.3);
  const zoom =
    0.92 *
    Math.min(...[box.width, box.height].map((side, at) => side / (extents[at].high - extents[at].low)));
  const [across, up] = [box.width, box.height].map((side, at): Scale => {
    const middle = (extents[at].low + extents[at].high) / 2;
    return { low: middle - side / zoom / 2, high: middle + side / zoom / 2 };
  });
  const materials = [...new Set(bodies.map(({ material }) => material))];
  const named =
    materials.length > MOST_MATERIALS ? [...materials.slice(0, MOST_MATERIALS), "others"] : materials;
  const projection: Projection = {
    view,
    zoom,
    centre: ({ position }) => [
      box.x + zoom * (position[view[0]] - across.low),
      box.y + zoom * (up.high - position[view[1]]),
    ],
    colour: ({ material }) => colourOf(named.includes(material) ? named.indexOf(material) : MOST_MATERIALS),
  };
  // Right, up and towards the viewer make a right-handed set.
  const depth = 3 - view[0] - view[1];
  const sign = (view[1] - view[0] + 3) % 3 === 1 ? 1 : -1;
  const sorted = bodies.toSorted((a, b) => sign * (a.position[depth] - b.position[depth]));
  const content =
    bodies.length > MOST_DRAWN
      ? painted(sorted, box, projection)
      : tag(
          "g",
          { stroke: "#222", "stroke-width": 0.8, "fill-opacity": 0.7 },
          sorted.map((body) => drawn(body, projection)),
        );
  const keys = legend(named, (index, x, y) =>
    tag("circle", { cx: x + 16, cy: y + 5, r: 5, fill: colourOf(index) }),
  );
  return framed(figure, box, [across, up], [content, ...keys.content], keys.height);
}
